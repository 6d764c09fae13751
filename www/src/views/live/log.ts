/** The pages received so far, and their way to and from storage. */
import { signal } from "@preact/signals";
import { createFilter, type PageRow } from "../../pages";
import { erasePages, loadPages, savePages } from "../../storage/archive";
import { keeping } from "../../storage/database";
import { PAGE_CAPS } from "../../storage/format";
import { clearSpans } from "../../storage/spans";
import type { Heard } from "./decoder/decoder";
import type { Source } from "./source";
import { fromStored, toStored } from "./stored";

export interface LogRow extends PageRow {
  receivedAt: number;
  source: Source;
}

const ORIGINS: Record<Source, string> = { dongle: "Dongle", audio: "Audio input", demo: "Demo (simulated)" };
/** The table starts its work afresh when old rows go, so they go this many at a time. */
const SLACK = 200;

/** Oldest first. */
export const log = signal<readonly LogRow[]>([]);
export const logFilter = createFilter();

let nextId = 0;
let addedSinceTrim = 0;

function rowOf(source: Source, { reception, receivedAt }: Heard): LogRow {
  return { id: nextId++, reception, receivedAt, source, origin: ORIGINS[source], simulated: source === "demo" };
}

function trimmed(rows: readonly LogRow[]): readonly LogRow[] {
  const room = { ...PAGE_CAPS };
  return rows
    .toReversed()
    .filter((row) => room[row.simulated ? "demoPages" : "pages"]-- > 0)
    .reverse();
}

const loaded = loadPages().then((pages) => {
  log.value = [...pages.map((stored) => rowOf(stored.source, fromStored(stored))), ...log.value];
});

export function addToLog(source: Source, pages: Heard[]): LogRow[] {
  const rows = pages.map((heard) => rowOf(source, heard));
  addedSinceTrim += rows.length;
  const all = log.value.concat(rows);
  log.value = addedSinceTrim < SLACK ? all : trimmed(all);
  addedSinceTrim %= SLACK;
  savePages(rows.map(toStored));
  return rows;
}

export async function clearLog(): Promise<void> {
  await loaded;
  log.value = [];
  await Promise.all([erasePages(), clearSpans()]);
}

/** Off, it erases what is stored and leaves the screen as it is. On, it stores what is on screen. */
export async function setKeeping(keep: boolean): Promise<void> {
  await loaded;
  keeping.set(keep);
  if (keep) savePages(log.value.map(toStored));
}
