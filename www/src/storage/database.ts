import { signal } from "@preact/signals";
import { once } from "../state/once";
import { Remembered } from "../state/remembered";
import { type Database, openDatabase } from "./format";

export type StorageProblem = "full" | "refused" | "newer" | "blocked";

/** How long a write that failed waits before it is tried again. */
export const RETRY_MS = 5000;

/** Why the last write or read failed, until a write succeeds. */
export const storageProblem = signal<StorageProblem | undefined>(undefined);

/** Whether pages and names are kept on the device at all. */
export const keeping = new Remembered("pagerlab.keep", (stored) => stored !== false, { shared: true });

const opened = once((forget) => {
  const opening = openDatabase(() => (storageProblem.value = "blocked"), forget);
  opening.catch(forget);
  return opening;
});

const PROBLEMS: Record<string, StorageProblem> = { QuotaExceededError: "full", VersionError: "newer" };

/** Runs `work` on the database. A failure goes to `storageProblem`, not to the caller, who gets nothing back. */
export async function read<T>(work: (database: Database) => Promise<T>): Promise<T | undefined> {
  try {
    const database = await opened();
    if (storageProblem.value === "blocked") storageProblem.value = undefined;
    return await work(database);
  } catch (error) {
    storageProblem.value = PROBLEMS[error instanceof DOMException ? error.name : ""] ?? "refused";
    return undefined;
  }
}

/** Like `read`, and says whether it worked. */
export async function write(work: (database: Database) => Promise<unknown>): Promise<boolean> {
  const done = await read((database) => work(database).then(() => true));
  if (done) storageProblem.value = undefined;
  return done ?? false;
}
