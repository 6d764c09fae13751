import { remembered } from "../state/remembered";
import { createStore } from "../state/store";
import { type Database, openDatabase } from "./format";

export type StorageProblem = "full" | "refused" | "newer" | "blocked";

/** How long a write that failed waits before it is tried again. */
export const RETRY_MS = 5000;

/** Why the last write or read failed, until a write succeeds. */
export const storageProblem = createStore<StorageProblem | undefined>(undefined);

/** Whether pages and names are kept on the device at all. */
export const keeping = remembered("pagerlab.keep", (stored) => stored !== false, { shared: true });

let opening: Promise<Database> | undefined;

const PROBLEMS: Record<string, StorageProblem> = { QuotaExceededError: "full", VersionError: "newer" };

/** Runs `work` on the database. A failure goes to `storageProblem`, not to the caller, who gets nothing back. */
export async function read<T>(work: (database: Database) => Promise<T>): Promise<T | undefined> {
  const forget = () => {
    opening = undefined;
  };
  try {
    opening ??= openDatabase(() => storageProblem.set("blocked"), forget);
    opening.catch(forget);
    const database = await opening;
    if (storageProblem.get() === "blocked") storageProblem.set(undefined);
    return await work(database);
  } catch (error) {
    storageProblem.set(PROBLEMS[error instanceof DOMException ? error.name : ""] ?? "refused");
    return undefined;
  }
}

/** Like `read`, and says whether it worked. */
export async function write(work: (database: Database) => Promise<unknown>): Promise<boolean> {
  const done = await read((database) => work(database).then(() => true));
  if (done) storageProblem.set(undefined);
  return done ?? false;
}
