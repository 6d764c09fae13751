/** The names and rules for capcodes: the list in use, its stored copy, and the same list in other tabs. */
import { signal } from "@preact/signals";
import pLimit from "p-limit";
import { counter } from "../state/counter";
import { watch } from "../state/watch";
import { keeping, RETRY_MS, read, write } from "./database";
import { blockOf, type Database, type StoredEntry } from "./format";

/** By id. Entries are never changed: make a new one. */
export type Entries = ReadonlyMap<number, StoredEntry>;

export interface Change {
  put?: readonly StoredEntry[];
  remove?: readonly number[];
}

/** Ids count up from the clock at this rate, so that two tabs do not give out the same one. */
const IDS_PER_MS = 1024;
const NONE: Entries = new Map();

export const entries = signal(NONE);

const otherTabs = new BroadcastChannel("pagerlab.entries");
/** What the device holds, or is about to be given by another tab. */
const stored = signal(NONE);
const inTurn = pLimit(1);
const retry = signal<ReturnType<typeof setTimeout>>();
const nextId = counter();

export const entriesLoaded = load();

otherTabs.onmessage = async ({ data: change }: MessageEvent<Change>) => {
  await entriesLoaded;
  if (keeping.value) stored.value = changed(stored.value, change);
  entries.value = changed(entries.value, change);
};
watch(
  () => keeping.value,
  () => void entriesLoaded.then(save),
);

async function load(): Promise<void> {
  const blocks = await read((database) => database.getAll("entries"));
  if (!blocks?.length) return;
  stored.value = changed(NONE, { put: blocks.flat() });
  entries.value = stored.value;
}

function changed(before: Entries, { put = [], remove = [] }: Change): Entries {
  const after = new Map(before);
  for (const id of remove) after.delete(id);
  for (const entry of put) after.set(entry.id, entry);
  return after;
}

/** The change that leads from one list to the other. */
export function difference(before: Entries, after: Entries): Required<Change> {
  return {
    put: [...after.values()].filter((entry) => before.get(entry.id) !== entry),
    remove: [...before.keys()].filter((id) => !after.has(id)),
  };
}

export function newId(): number {
  return nextId(Date.now() * IDS_PER_MS);
}

/** A change, with the list that it was worked out for. */
export interface Proposal extends Change {
  basis: Entries;
}

/** The part of a proposal whose entries nobody has changed since, in this tab or another. */
export function stillValid({ put = [], remove = [], basis }: Proposal): Required<Change> {
  const isUntouched = (id: number) => entries.value.get(id) === basis.get(id);
  return { put: put.filter(({ id }) => isUntouched(id)), remove: remove.filter(isUntouched) };
}

export const sizeOfChange = ({ put = [], remove = [] }: Change) => put.length + remove.length;

/** Applies a change. Once that is stored, or has failed to be, it gives what would undo it. */
export async function changeEntries(change: Change): Promise<Proposal> {
  await entriesLoaded;
  const before = entries.value;
  const basis = changed(before, change);
  entries.value = basis;
  const saved = save();
  otherTabs.postMessage(change);
  await saved;
  return { ...difference(basis, before), basis };
}

/** Makes the device hold all the entries, or none, as `keeping` says. What cannot be written is tried again. */
function save(): Promise<void> {
  return inTurn(async () => {
    clearTimeout(retry.value);
    const keep = keeping.value;
    const change = difference(stored.value, entries.value);
    if (await write((database) => (keep ? apply(database, change) : database.clear("entries")))) {
      stored.value = keep ? changed(stored.value, change) : NONE;
    } else {
      retry.value = setTimeout(save, RETRY_MS);
    }
  });
}

/** One transaction, which reads each block before it writes it, and so keeps what another tab has put there. */
async function apply(database: Database, { put, remove }: Required<Change>): Promise<void> {
  const touched = new Set([...put.map(({ id }) => id), ...remove]);
  const additions = new Map([...touched].map((id) => [blockOf(id), [] as StoredEntry[]]));
  for (const entry of put) additions.get(blockOf(entry.id))?.push(entry);

  const { store, done } = database.transaction("entries", "readwrite");
  const rewrites = [...additions].map(async ([key, added]) => {
    const block = ((await store.get(key)) ?? []).filter(({ id }) => !touched.has(id)).concat(added);
    await (block.length > 0 ? store.put(block, key) : store.delete(key));
  });
  await Promise.all([...rewrites, done]);
}
