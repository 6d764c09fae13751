/** Live's log. The database is its one copy for all tabs: each reads pages as it needs them, and tells when it writes. */
import { batch, signal } from "@preact/signals";
import pLimit from "p-limit";
import { Remembered } from "../state/remembered";
import { watch } from "../state/watch";
import { keeping, RETRY_MS, read, write } from "./database";
import { EMPTY, type Extent, type KeyRange, measure, sizeOf } from "./extent";
import { PAGE_STORES, type PageStore, type PagesTransaction, type StoredPage, storeFor } from "./format";

/** A year of one busy channel. */
export const DEFAULT_LIMIT = 1_000_000;
export const MOST_DEMO_PAGES = 200;
/** Of the pages that cannot be stored, or are not to be, a tab holds this many in its memory. */
export const MOST_UNSAVED = 20_000;
/** A tab knows this many of the pages that it has stored when it reads them back. */
const MOST_OWN = 5000;

export interface Keyed {
  /** Simulated pages count downwards from -1, so that no two pages share a key. */
  key: number;
  page: StoredPage;
}

/** From and to, in Unix milliseconds. */
export type Period = [from: number, to: number];

/** The most real pages that the log holds. Beyond it, each new one deletes the oldest. */
export const limit = new Remembered(
  "pagerlab.limit",
  (stored) => (typeof stored === "number" && Number.isSafeInteger(stored) && stored > 0 ? stored : DEFAULT_LIMIT),
  { shared: true },
);

/** The database as it was last seen, with all its simulated pages. Until it has been seen, it counts as empty. */
export const archive = signal<Extent & { demo: readonly Keyed[]; seen: boolean }>({ ...EMPTY, demo: [], seen: false });
/** This tab's pages that the database does not have, oldest first. */
export const unsaved = signal<readonly StoredPage[]>([]);
/** How many of those had to make room for newer ones. */
export const dropped = signal(0);
/** Counts the times that the user has cleared the log, in any tab. */
export const clearings = signal(0);

/** The latest pages that this tab has stored, by key. Reading them back gives the same objects. */
export const own = new Map<number, StoredPage>();

const otherTabs = new BroadcastChannel("pagerlab.log");
const inTurn = pLimit(1);

otherTabs.onmessage = ({ data }: MessageEvent<"changed" | "cleared">) => {
  if (data === "cleared") clearings.value++;
  void survey();
};
// Every tab that writes also erases, so that a write under way when another tab switched cannot stay behind.
watch(
  () => keeping.value,
  (keep) => void inTurn(async () => (keep ? flush() : erase())),
);

type Writing = PagesTransaction<"readwrite">;

async function readKeyed(transaction: PagesTransaction, name: PageStore, keys: KeyRange) {
  if (sizeOf(keys) === 0) return [];
  const [store, range] = [transaction.objectStore(name), IDBKeyRange.bound(keys.first, keys.last)];
  const pages = await store.getAll(range);
  // Some are missing if they have been deleted since their keys were known.
  const found = pages.length < sizeOf(keys) ? await store.getAllKeys(range) : undefined;
  return pages.map((page, index): Keyed => {
    const key = (found?.[index] ?? keys.first + index) * (name === "pages" ? 1 : -1);
    return { key, page: own.get(key) ?? page };
  });
}

async function look(transaction: PagesTransaction): Promise<typeof archive.value> {
  const [extent, known] = [await measure(transaction), archive.peek()];
  const isSame = extent.demoPages.first === known.demoPages.first && extent.demoPages.last === known.demoPages.last;
  const demo = isSame ? known.demo : await readKeyed(transaction, "demoPages", extent.demoPages);
  return { ...extent, demo, seen: true };
}

/** Brings `archive` up to date. */
export async function survey(): Promise<void> {
  await read(async (database) => {
    archive.value = await look(database.transaction(PAGE_STORES));
  });
}

/**
 * The real pages that have these keys, oldest first; nothing if they cannot be read. With a `period`, none are read
 * where the first and the last both lie on one side of it.
 */
export function readPages(keys: KeyRange, period?: Period): Promise<Keyed[] | undefined> {
  return read(async (database) => {
    const transaction = database.transaction(PAGE_STORES);
    if (period) {
      const ends = await Promise.all([keys.first, keys.last].map((key) => transaction.objectStore("pages").get(key)));
      const times = ends.map((page) => page?.receivedAt ?? Number.NaN);
      if (Math.max(...times) < period[0] || Math.min(...times) >= period[1]) return [];
    }
    return readKeyed(transaction, "pages", keys);
  });
}

/** Changes the pages in one transaction, and shows the outcome in all tabs. `saved` are then no longer unsaved. */
async function change(
  work: (transaction: Writing) => Promise<unknown>,
  saved: ReadonlySet<StoredPage> = new Set(),
): Promise<boolean> {
  return write(async (database) => {
    const transaction = database.transaction(PAGE_STORES, "readwrite");
    const [now] = await Promise.all([work(transaction).then(() => look(transaction)), transaction.done]);
    batch(() => {
      archive.value = now;
      unsaved.value = unsaved.value.filter((page) => !saved.has(page));
    });
    otherTabs.postMessage("changed");
  });
}

/** Pages that cannot be written wait, and are tried again. */
export function savePages(pages: StoredPage[]): void {
  const all = unsaved.value.concat(pages);
  batch(() => {
    dropped.value += Math.max(0, all.length - MOST_UNSAVED);
    unsaved.value = all.slice(-MOST_UNSAVED);
  });
  if (inTurn.pendingCount === 0) void inTurn(flush);
}

async function flush(): Promise<void> {
  while (unsaved.value.length > 0 && keeping.value) {
    const pages = unsaved.value;
    const keys: number[] = [];
    const append = async (transaction: Writing) => {
      const add = async (page: StoredPage) => {
        const name = storeFor(page);
        const key = (await transaction.objectStore(name).add(page)) * (name === "pages" ? 1 : -1);
        own.set(key, page);
        keys.push(key);
      };
      await Promise.all(pages.map(add));
      const lasts = { pages: keys.findLast((key) => key > 0) ?? 0, demoPages: -(keys.findLast((key) => key < 0) ?? 0) };
      await deleteUpTo(transaction, { pages: lasts.pages - limit.value, demoPages: lasts.demoPages - MOST_DEMO_PAGES });
    };
    if (!(await change(append, new Set(pages)))) {
      // The keys of a transaction that failed will be given out again.
      for (const key of keys) own.delete(key);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    for (const key of own.keys()) {
      if (own.size <= MOST_OWN) break;
      own.delete(key);
    }
  }
}

type LastKeys = Record<PageStore, number>;

function deleteUpTo(transaction: Writing, lasts: LastKeys) {
  const names = PAGE_STORES.filter((name) => lasts[name] > 0);
  return Promise.all(names.map((name) => transaction.objectStore(name).delete(IDBKeyRange.upperBound(lasts[name]))));
}

function erase(lasts: LastKeys = { pages: Number.POSITIVE_INFINITY, demoPages: Number.POSITIVE_INFINITY }) {
  return change((transaction) => deleteUpTo(transaction, lasts));
}

/** Deletes the pages that the user was told of, stored or not, and none that has come since. */
export async function clearPages(stored: Extent, inMemory: readonly StoredPage[]): Promise<void> {
  const told = new Set(inMemory);
  batch(() => {
    unsaved.value = unsaved.value.filter((page) => !told.has(page));
    dropped.value = 0;
    clearings.value++;
  });
  otherTabs.postMessage("cleared");
  await erase({ pages: stored.pages.last, demoPages: stored.demoPages.last });
}

/** Sets the limit, and deletes the oldest pages that are beyond it. */
export async function setLimit(most: number): Promise<void> {
  limit.set(most);
  await erase({ pages: archive.value.pages.last - most, demoPages: 0 });
}
