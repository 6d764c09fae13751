/**
 * Which pages the database holds. Keys count up by one and only the oldest pages are ever deleted, so two keys tell
 * that at once, where counting a million records takes seconds.
 */
import type { PageStore, PagesTransaction } from "./format";

/** The keys from `first` to `last`, both included. */
export interface KeyRange {
  first: number;
  last: number;
}

export interface Extent extends Record<PageStore, KeyRange> {
  /** When the oldest real page came, in Unix milliseconds. */
  oldestAt?: number;
}

const NO_KEYS: KeyRange = { first: 1, last: 0 };
export const EMPTY: Extent = { pages: NO_KEYS, demoPages: NO_KEYS };

export const sizeOf = ({ first, last }: KeyRange) => Math.max(0, last - first + 1);

export async function measure(transaction: PagesTransaction): Promise<Extent> {
  const ends = (name: PageStore) => {
    const store = transaction.objectStore(name);
    return Promise.all([store.openCursor(), store.openKeyCursor(null, "prev")]);
  };
  const [pages, demoPages] = await Promise.all([ends("pages"), ends("demoPages")]);
  const keys = ([oldest, newest]: typeof pages) =>
    oldest && newest ? { first: oldest.key, last: newest.key } : NO_KEYS;
  return { pages: keys(pages), demoPages: keys(demoPages), oldestAt: pages[0]?.value.receivedAt };
}
