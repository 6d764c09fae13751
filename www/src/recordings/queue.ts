/** Takes files in, and decodes them one after another. */
import pLimit from "p-limit";
import type { Example, Hints, RecordingFault, Step } from "#receiver";
import { fileChoices } from "../pages/choices";
import { NO_FILTER } from "../pages/listing";
import { counter } from "../state/counter";
import { watch } from "../state/watch";
import { errorText } from "../ui";
import { convert } from "./fallback";
import { describes } from "./halves";
import {
  charset,
  filter,
  type Item,
  isBusy,
  itemOf,
  items,
  newRowId,
  rows,
  selection,
  selectRow,
  update,
} from "./state";
import { decoder, painter } from "./workers";

/** How long a step may take to end after Cancel, before its Worker is given up. */
const PATIENCE_MS = 5000;
/** A step takes a second at most, so a Worker that is silent for this long hangs. */
const SILENCE_SECONDS = 15;
/** Each step redraws the view, which makes garbage. So they lengthen, once the first pages are there to be read. */
const STEP_MS = { first: 400, longest: 1000, growth: 100 };
const FAULTS: readonly RecordingFault[] = ["UnknownRate", "UnknownFormat", "MissingPart", "Unsupported", "Malformed"];
const WORTH_CONVERTING: readonly RecordingFault[] = ["UnknownFormat", "Unsupported", "Malformed"];

const newSourceId = counter();
const inTurn = pLimit(1);

/** Adds files to the queue. The halves of a SigMF or PortaPack recording find each other, even one at a time. */
export function addFiles(files: readonly File[], isExample = false) {
  const all = [...files];
  for (const { source, fault } of items.value) {
    const { id, bytes } = source;
    const pairsWith = (file: File) => bytes instanceof File && (describes(file, bytes) || describes(bytes, file));
    if (!fault || !(bytes instanceof File) || !files.some(pairsWith)) continue;
    if (!all.some(({ name }) => name === bytes.name)) all.push(bytes);
    remove(id);
  }

  const added = all
    .filter((file) => !all.some((samples) => describes(file, samples)))
    .map((file) => {
      const description = all.find((other) => describes(other, file));
      return { ...waiting({ id: newSourceId(), bytes: file, hints: { name: file.name }, description }), isExample };
    });
  items.value = [...items.value, ...added];
  if (added[0]) selection.value = { recording: added[0].source.id };
  void inTurn(work);
}

function waiting(source: Item["source"]): Item {
  return { source, status: "waiting", iq: false, seconds: 0, pages: 0, damaged: 0, failures: [], marks: new Map() };
}

/** Makes an example, decodes it, and opens its first page. */
export async function addExample(example: Example) {
  const file = await decoder.ask((calls) => calls.example(example));
  const earlier = items.value.find(({ source }) => source.hints.name === file.name);
  if (earlier) remove(earlier.source.id);
  addFiles([file], true);
  const { recording } = selection.value;
  const unsubscribe = watch(
    () => items.value,
    () => {
      const item = itemOf(recording);
      if (item && isBusy(item)) return;
      unsubscribe();
      const untouched = selection.value.recording === recording && selection.value.burst === undefined;
      if (untouched) selectRow(rows.value.find((row) => row.recording === recording)?.id);
    },
  );
}

/** Decodes a recording again from its start, with what the user has said of it. */
export function retry(id: number, hints: Hints = {}, trueRate?: number) {
  const old = itemOf(id);
  if (!old) return;
  const source = { ...old.source, id: newSourceId(), hints: { ...old.source.hints, ...hints }, trueRate };
  items.value = items.value.map((item) =>
    item === old ? { ...waiting(source), converted: old.converted, isExample: old.isExample } : item,
  );
  remove(id);
  selection.value = { recording: source.id };
  void inTurn(work);
}

/** Stops decoding a recording, and keeps the pages found so far. */
export function cancel(id: number) {
  const status = itemOf(id)?.status;
  if (status === "waiting") update(id, { status: "stopped" });
  if (status !== "decoding") return;
  update(id, { status: "stopping" });
  setTimeout(() => itemOf(id)?.status === "stopping" && decoder.end(), PATIENCE_MS);
}

export function remove(id: number) {
  items.value = items.value.filter(({ source }) => source.id !== id);
  rows.value = rows.value.filter(({ recording }) => recording !== id);
  if (selection.value.recording === id) selection.value = { recording: items.value.at(-1)?.source.id };
  // A Worker that has failed holds nothing to close.
  decoder.ask((calls) => calls.close(id)).catch(() => {});
}

/** Removes every recording, and gives their memory back. */
export function clear() {
  items.value = [];
  rows.value = [];
  selection.value = {};
  filter.value = NO_FILTER;
  fileChoices.value = [];
  decoder.end();
  painter.end();
}

async function work() {
  const next = () => items.value.find(({ status }) => status === "waiting")?.source.id;
  for (let id = next(); id !== undefined; id = next()) {
    update(id, { status: "decoding" });
    try {
      await open(id);
      let milliseconds = STEP_MS.first;
      for (let item = itemOf(id); item && isBusy(item); item = itemOf(id)) {
        await step(item, milliseconds);
        milliseconds = Math.min(STEP_MS.longest, milliseconds + STEP_MS.growth);
      }
    } catch (error) {
      const cancelled = itemOf(id)?.status === "stopping";
      update(id, cancelled ? { status: "stopped" } : { status: "failed", fault: faultOf(error) });
    }
  }
}

function faultOf(error: unknown): NonNullable<Item["fault"]> {
  const kind = FAULTS.find((kind) => error instanceof Error && error.name === kind) ?? "Unreadable";
  return { kind, message: errorText(error) };
}

async function open(id: number): Promise<void> {
  const source = itemOf(id)?.source;
  if (!source) return;
  const { description, ...samples } = source;
  if (description) {
    const hints = await decoder.ask((calls) => calls.describe(source.hints, description));
    update(id, { source: { ...samples, hints } });
    return open(id);
  }
  try {
    const info = await decoder.ask((calls) => calls.open(source, charset.value));
    // Otherwise the scope would first read the whole file for a waveform that it never shows.
    update(id, { info, iq: info.layout === "iq" || info.layout === "likely-iq" });
  } catch (error) {
    const { kind } = faultOf(error);
    const worthTrying = WORTH_CONVERTING.includes(kind) && !itemOf(id)?.converted;
    const bytes = worthTrying && (await convert(source.bytes));
    if (!bytes) throw error;
    update(id, { source: { ...source, bytes }, converted: true });
    await open(id);
  }
  // The scope should not stay on a file that could not be opened.
  if (!itemOf(selection.value.recording)?.info) selection.value = { recording: id };
}

async function step({ source, status }: Item, milliseconds: number) {
  const [id, stop] = [source.id, status === "stopping"];
  const result = await decoder.askWithin(SILENCE_SECONDS, (calls) =>
    stop ? calls.stop(source) : calls.step(source, milliseconds),
  );
  const item = itemOf(id);
  if (!item) return;
  const { pages, marks, seconds, iq } = result;
  for (const mark of marks) item.marks.set(mark.id, mark);
  if (pages.length > 0) {
    const origin = item.source.hints.name;
    const found = pages.map((reception) => ({ id: newRowId(), recording: id, reception, origin, file: id, iq }));
    rows.value = rows.value.concat(found);
  }
  const damaged = item.damaged + pages.filter(({ page }) => page.damaged).length;
  const failures = result.failed.length > 0 ? item.failures.concat(result.failed) : item.failures;
  update(id, { seconds, iq, pages: item.pages + pages.length, damaged, failures, ...ending(result, stop) });
}

function ending({ done, diagnosis, failure, shortfall }: Step, stopped: boolean): Partial<Item> {
  if (failure) return { status: "failed", fault: { kind: "Unreadable", message: failure } };
  if (stopped) return { status: "stopped" };
  return done ? { status: "done", diagnosis, shortfall } : {};
}
