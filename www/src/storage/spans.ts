/** When Live was receiving, and what: without this, a quiet hour could not be told from one in which nobody listened. */
import { signal } from "@preact/signals";
import { watch } from "../state/watch";
import { keeping, read, write } from "./database";
import { MOST_SPANS, type StoredSpan } from "./format";

/** Samples that follow within this time prolong a span. */
const JOINED_MS = 2000;
/** A span that goes on is stored this often, so a crash makes the gap after it look longer by this much at most. */
const SAVE_MS = 10_000;

/** Oldest first. */
export const spans = signal<readonly StoredSpan[]>([]);

/** The span that is going on. `spans` has it as it was last stored. */
const current = signal<StoredSpan>();

const loaded = read((database) => database.getAll("spans")).then((stored = []) => {
  spans.value = [...stored.filter(({ from }) => from !== spans.value[0]?.from), ...spans.value];
});

watch(
  () => keeping.value,
  () => void loaded.then(() => (keeping.value ? store(spans.value) : erase())),
);
addEventListener("pagehide", endSpan);

const erase = () => write((database) => database.clear("spans"));

function store(changed: readonly StoredSpan[]): Promise<boolean> {
  const oldest = spans.value.length < MOST_SPANS ? undefined : spans.value[0]?.from;
  return write((database) => {
    const { store, done } = database.transaction("spans", "readwrite");
    const trimming = oldest && store.delete(IDBKeyRange.upperBound(oldest, true));
    return Promise.all([...changed.map((span) => store.put(span)), trimming, done]);
  });
}

function publish(span: StoredSpan): void {
  const earlier = spans.value.filter(({ from }) => from !== span.from);
  spans.value = [...earlier, span].slice(-MOST_SPANS);
  if (keeping.value) void store([span]);
}

/** Notes that samples of `band` arrived at `now`, in Unix milliseconds. */
export function noteReception(now: number, band: StoredSpan["band"]): void {
  const last = current.value;
  if (last && (Math.abs(now - last.to) > JOINED_MS || String(band) !== String(last.band))) endSpan();
  const span = { from: current.value?.from ?? now, to: now, band };
  current.value = span;
  const saved = spans.value.at(-1);
  if (saved?.from !== span.from || now - saved.to >= SAVE_MS) publish(span);
}

export function endSpan(): void {
  if (current.value) publish(current.value);
  current.value = undefined;
}

export async function clearSpans(): Promise<void> {
  await loaded;
  current.value = undefined;
  spans.value = [];
  await erase();
}
