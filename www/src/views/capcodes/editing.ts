/** What the view does to the entries, and the account of the last such thing, with its Undo. */

import { signal } from "@preact/signals";
import pLimit from "p-limit";
import type { BadRow, NameList } from "#receiver";
import { askToNotify } from "../../names/alarm";
import { rulesInForce } from "../../names/verdicts";
import { keeping } from "../../storage/database";
import {
  type Change,
  changeEntries,
  entries,
  entriesLoaded,
  type Proposal,
  sizeOfChange,
  stillValid,
} from "../../storage/entries";
import type { StoredEntry } from "../../storage/format";
import { count, download, errorText, sentence, type Tone } from "../../ui";
import { loadReaderModule } from "../../wasm/reader";
import { Supervisor } from "../../workers/supervisor";
import type { ListCalls } from "./lists.worker";
import { merge, replacingRivals } from "./merge";
import { listOf, sparingAlerts } from "./overruling";

const WORKER_IDLE_MS = 2000;

export interface Outcome {
  tone: Tone;
  title: string;
  remarks?: string[];
  badRows?: BadRow[];
  /** Other things that the user may want done now. */
  offers?: { label: string; take(): void }[];
  undo?: Proposal;
}

export const outcome = signal<Outcome | undefined>(undefined);
/** Whether the browser has promised not to delete the entries when it runs short of space. */
export const persistent = signal<boolean | undefined>(undefined);

const lists = new Supervisor<ListCalls>(
  () => new Worker(new URL("./lists.worker.ts", import.meta.url), { type: "module" }),
  WORKER_IDLE_MS,
);
const inTurn = pLimit(1);

const notePersistence = (promised: boolean) => (persistent.value = promised);
navigator.storage?.persisted().then(notePersistence, () => {});

export const countEntries = (number: number) => count(number, "entry").replace("entrys", "entries");

/** Call it during a click, so that the browser can ask about notifications if the change makes an alert. */
export async function edit(change: Change, account: Omit<Outcome, "undo">): Promise<void> {
  if (change.put?.some(({ action }) => action === "alert")) void askToNotify();
  const [back] = await Promise.all([changeEntries(change), entriesLoaded.then(rulesInForce)]);
  outcome.value = { ...account, undo: sizeOfChange(back) > 0 ? back : undefined };
  if (change.put?.length && keeping.value && !persistent.value) {
    navigator.storage?.persist().then(notePersistence, () => {});
  }
}

/** As `edit`, for entries that the user has not seen one by one. They silence an alert only after one more click. */
export async function editMany(changed: StoredEntry[], account: Omit<Outcome, "undo">): Promise<void> {
  if (changed.some(({ action }) => action === "alert")) void askToNotify();
  await rulesInForce();
  const { put, held } = sparingAlerts(changed);
  if (held.length === 0) return edit({ put }, account);
  const take = () => {
    const untouched = held.filter((entry) => entries.value.get(entry.id) === entry);
    const title = `Silenced your alerts for ${countEntries(untouched.length)}`;
    return edit({ put: untouched.map((entry) => ({ ...entry, overrules: true })) }, { tone: "success", title });
  };
  return edit(
    { put },
    {
      ...account,
      remarks: [...(account.remarks ?? []), `A wider alert of yours still calls you for ${listOf(held)}.`],
      offers: [...(account.offers ?? []), { label: "Overrule the alert for these", take }],
    },
  );
}

export function undo(proposal: Proposal): Promise<void> {
  const valid = stillValid(proposal);
  const left = sizeOfChange(proposal) - sizeOfChange(valid);
  if (left === 0) return edit(valid, { tone: "info", title: "Undone" });
  const title = sizeOfChange(valid) > 0 ? "Undone in part" : "Nothing was undone";
  return edit(valid, { tone: "warning", title, remarks: [`Changed since, and so left alone: ${countEntries(left)}.`] });
}

function fail(title: string, error: unknown): void {
  outcome.value = { tone: "error", title, remarks: [sentence(errorText(error)), "Your entries are as they were."] };
}

async function takeList(file: File): Promise<void> {
  outcome.value = { tone: "info", title: `Reading ${file.name}` };
  const [list, { mostNames }] = await Promise.all([
    lists.ask((calls) => calls.read(file)).then((json): NameList => JSON.parse(json)),
    loadReaderModule(),
    entriesLoaded,
  ]);
  const { added, known, rivals } = merge(entries.value, list.rules);
  if (entries.value.size + added.length > mostNames()) {
    throw new Error(`with it there would be over ${countEntries(mostNames())}, so delete some first`);
  }
  const remarks = [
    known > 0 && `Left out because you have them already: ${countEntries(known)}.`,
    rivals.size > 0 && `The list differs from ${countEntries(rivals.size)} of yours. Both are kept, and yours win.`,
    ...list.remarks,
  ].filter((remark) => remark !== false);
  const take = () => {
    const untouched = new Map<StoredEntry, StoredEntry>();
    for (const [mine, { id }] of rivals) {
      const theirs = entries.value.get(id);
      if (theirs && entries.value.get(mine.id) === mine) untouched.set(mine, theirs);
    }
    return edit(replacingRivals(untouched), { tone: "success", title: `Replaced ${countEntries(untouched.size)}` });
  };
  await editMany(added, {
    tone: list.bad_rows.length > 0 ? "warning" : "success",
    title: `Imported ${countEntries(added.length)} from ${file.name}`,
    remarks,
    badRows: list.bad_rows,
    offers: rivals.size > 0 ? [{ label: "Replace mine with the list's", take }] : [],
  });
}

export function importList(file: File): void {
  inTurn(takeList, file).catch((error) => fail(`${file.name} was not imported`, error));
}

export async function exportList(): Promise<void> {
  try {
    const rules = [...entries.value.values()].sort((a, b) => a.id - b.id);
    download(await lists.ask((calls) => calls.write(rules)), "pagerlab-capcodes.csv");
  } catch (error) {
    fail("The list could not be exported", error);
  }
}
