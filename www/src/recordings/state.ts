/** The recordings that have been opened, and their pages. They outlast the views, and decoding goes on meanwhile. */
import { signal } from "@preact/signals";
import type { Burst, Charset, Failure, Info, Mark, RecordingFault } from "#receiver";
import { createFilter, type PageRow } from "../pages";
import { counter } from "../state/counter";
import type { Source } from "./decode.worker";

export interface Item {
  source: Source;
  status: "waiting" | "decoding" | "stopping" | "stopped" | "done" | "failed";
  /** Known once the header has been read. */
  info?: Info;
  iq: boolean;
  /** How much of it has been decoded. */
  seconds: number;
  pages: number;
  /** How many of those are damaged. */
  damaged: number;
  /** The transmissions that gave no page, the earliest first. */
  failures: readonly Failure[];
  /** The transmissions that were read with no sync word, by the ids of their marks. */
  guesses?: ReadonlyMap<number, Burst>;
  /** Said of a file that ends before its header says. */
  shortfall?: string;
  /** Its transmissions, by id. The map grows in place. */
  marks: Map<number, Mark>;
  /** Why it gave no page. */
  diagnosis?: string;
  fault?: { kind: RecordingFault; message: string };
  /** Whether the browser's own decoder turned it into samples. */
  converted?: boolean;
  isExample?: boolean;
}

export interface Row extends PageRow {
  /** The id of its recording's source. */
  recording: number;
}

/** The recording on the scope, and in it perhaps a transmission, and in that perhaps a page. */
interface Selection {
  recording?: number;
  burst?: number;
  row?: number;
  failure?: Failure;
  /** Whether the scope is to zoom in on it. */
  closeUp?: boolean;
}

export const items = signal<readonly Item[]>([]);
export const rows = signal<readonly Row[]>([]);
export const selection = signal<Selection>({});
export const charset = signal<Charset>("ascii");
export const filter = createFilter();

export function itemOf(id: number | undefined): Item | undefined {
  return items.value.find(({ source }) => source.id === id);
}

export function update(id: number, change: Partial<Item>) {
  items.value = items.value.map((item) => (item.source.id === id ? { ...item, ...change } : item));
}

export function isBusy({ status }: Item): boolean {
  return status === "waiting" || status === "decoding" || status === "stopping";
}

/** Its length in seconds, where that is known. A compressed file's own word for it is only trusted until its end. */
export function lengthOf(item: Item): number | undefined {
  const { info, status, seconds } = item;
  if (status === "done" || status === "failed") return seconds || undefined;
  if (info?.frames == null) return isBusy(item) ? undefined : seconds || undefined;
  return info.frames / info.rate;
}

export function selectedRow(): Row | undefined {
  const { row } = selection.value;
  return row === undefined ? undefined : rows.value.find(({ id }) => id === row);
}

export function selectRow(id: number | undefined, closeUp = false) {
  const row = rows.value.find((row) => row.id === id);
  const { recording } = selection.value;
  selection.value = row
    ? { recording: row.recording, burst: row.reception.burst, row: row.id, closeUp }
    : { recording };
}

/** Selects a transmission, with its first page if it has one. */
export function selectBurst(recording: number, burst: number) {
  const row = rows.value.find((row) => row.recording === recording && row.reception.burst === burst);
  const failure = itemOf(recording)?.failures.find((failure) => failure.burst === burst);
  selection.value = { recording, burst, row: row?.id, failure };
}

export function selectFailure(recording: number, failure: Failure, closeUp = false) {
  selection.value = { recording, burst: failure.burst, failure, closeUp };
}

/** Rows are in the order of their recordings, and a page that is added later goes in its place by time. */
export function insertRows(added: readonly Row[]) {
  const places = new Map(items.value.map(({ source }, place) => [source.id, place]));
  const placeOf = (row: Row) => places.get(row.recording) ?? 0;
  const isAfter = (row: Row, other: Row) =>
    (placeOf(row) - placeOf(other) || row.reception.page.time - other.reception.page.time) > 0;
  rows.value = added.reduce(
    (all, row) => all.toSpliced(all.findLastIndex((other) => !isAfter(other, row)) + 1, 0, row),
    rows.value,
  );
}

export const newRowId = counter();
