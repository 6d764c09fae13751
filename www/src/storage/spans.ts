/** When Live was receiving, and what: without this, a quiet hour could not be told from one in which nobody listened. */
import { createStore } from "../state/store";
import { keeping, read, write } from "./database";
import { MOST_SPANS, type StoredSpan } from "./format";

/** Samples that follow within this time prolong a span. */
const JOINED_MS = 2000;
/** A span that goes on is stored this often, so a crash makes the gap after it look longer by this much at most. */
const SAVE_MS = 10_000;

/** Oldest first. */
export const spans = createStore<readonly StoredSpan[]>([]);

let current: StoredSpan | undefined;
let savedTo = 0;

const loaded = read((database) => database.getAll("spans")).then((stored = []) => {
  spans.set([...stored.filter(({ from }) => from !== spans.get()[0]?.from), ...spans.get()]);
});

keeping.subscribe(() => void loaded.then(() => (keeping.get() ? store(spans.get()) : erase())));
addEventListener("pagehide", endSpan);

const erase = () => write((database) => database.clear("spans"));

function store(changed: readonly StoredSpan[]): Promise<boolean> {
  const oldest = spans.get().length < MOST_SPANS ? undefined : spans.get()[0]?.from;
  return write((database) => {
    const { store, done } = database.transaction("spans", "readwrite");
    const trimming = oldest && store.delete(IDBKeyRange.upperBound(oldest, true));
    return Promise.all([...changed.map((span) => store.put(span)), trimming, done]);
  });
}

function publish(span: StoredSpan): void {
  const earlier = spans.get().filter(({ from }) => from !== span.from);
  spans.set([...earlier, span].slice(-MOST_SPANS));
  savedTo = span.to;
  if (keeping.get()) void store([span]);
}

/** Notes that samples of `band` arrived at `now`, in Unix milliseconds. */
export function noteReception(now: number, band: StoredSpan["band"]): void {
  if (current && (Math.abs(now - current.to) > JOINED_MS || String(band) !== String(current.band))) endSpan();
  current = { from: current?.from ?? now, to: now, band };
  if (now - savedTo >= SAVE_MS) publish(current);
}

export function endSpan(): void {
  if (current) publish(current);
  current = undefined;
  savedTo = 0;
}

export async function clearSpans(): Promise<void> {
  await loaded;
  current = undefined;
  spans.set([]);
  await erase();
}
