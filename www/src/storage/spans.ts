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

const otherTabs = new BroadcastChannel("pagerlab.spans");
otherTabs.onmessage = ({ data: span }: MessageEvent<StoredSpan | null>) => (span ? take(span) : forget());

const loaded = read((database) => database.getAll("spans")).then((stored = []) => {
  spans.value = [...stored.filter((span) => !spans.value.some(({ from }) => from === span.from)), ...spans.value];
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

function take(span: StoredSpan): void {
  const earlier = spans.value.filter(({ from }) => from !== span.from);
  spans.value = [...earlier, span].sort((a, b) => a.from - b.from).slice(-MOST_SPANS);
}

function forget(): void {
  current.value = undefined;
  spans.value = [];
}

function publish(span: StoredSpan): void {
  take(span);
  otherTabs.postMessage(span);
  if (keeping.value) void store([span]);
}

/** Notes that samples of `band` arrived at `now`, in Unix milliseconds. */
export function noteReception(now: number, band: StoredSpan["band"]): void {
  const last = current.value;
  if (last && (Math.abs(now - last.to) > JOINED_MS || String(band) !== String(last.band))) endSpan();
  const span = { from: current.value?.from ?? now, to: now, band };
  current.value = span;
  const saved = spans.value.findLast(({ from }) => from === span.from);
  if (!saved || now - saved.to >= SAVE_MS) publish(span);
}

export function endSpan(): void {
  if (current.value) publish(current.value);
  current.value = undefined;
}

export async function clearSpans(): Promise<void> {
  await loaded;
  forget();
  otherTabs.postMessage(null);
  await erase();
}
