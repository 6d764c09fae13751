/** The pages received so far, and their way to and from storage. */
import type { Charset, Note } from "#receiver";
import { createFilter, type PageRow } from "../pages";
import { createStore } from "../shell/store";
import { erasePages, loadPages, savePages } from "../storage/archive";
import { keeping } from "../storage/database";
import { PAGE_CAPS, type StoredPage } from "../storage/format";
import { storeNames } from "../storage/names";
import type { Heard } from "./decoder/decoder";
import type { Source } from "./source";

export interface LogRow extends PageRow {
  receivedAt: number;
  source: Source;
}

const ORIGINS: Record<Source, string> = { dongle: "Dongle", audio: "Audio input", demo: "Demo (simulated)" };
/** The table starts its work afresh when old rows go, so they go this many at a time. */
const SLACK = 200;

/** Oldest first. */
export const log = createStore<readonly LogRow[]>([]);
export const logFilter = createFilter();

let nextId = 0;
let addedSinceTrim = 0;

function rowOf(source: Source, { reception, receivedAt }: Heard): LogRow {
  return { id: nextId++, reception, receivedAt, source, origin: ORIGINS[source], simulated: source === "demo" };
}

function toStored({ receivedAt, source, reception: { page, signal } }: LogRow): StoredPage {
  const { flex } = page;
  return {
    receivedAt,
    source,
    mode: page.mode,
    capcode: page.capcode ?? null,
    members: page.members,
    function: page.function ?? null,
    kind: page.kind,
    text: page.text,
    otherReading: page.other_reading ?? null,
    charset: page.charset,
    damaged: page.damaged,
    correctedBits: page.corrected_bits,
    notes: page.notes,
    flex: flex
      ? {
          cycle: flex.cycle,
          frame: flex.frame,
          phase: flex.phase,
          vector: flex.vector ?? null,
          priority: flex.priority,
          number: flex.number ?? null,
          source: flex.source ?? null,
        }
      : null,
    frequencyHz: signal.frequency_hz ?? null,
    offsetHz: signal.offset_hz,
    qualityDb: signal.quality_db,
    inverted: signal.inverted,
    tones: signal.tones,
  };
}

function fromStored(stored: StoredPage): LogRow {
  const { mode, members, kind, text, damaged, flex, inverted, tones, receivedAt } = stored;
  const page = {
    ...{ mode, members, kind, text, damaged },
    charset: stored.charset as Charset,
    capcode: stored.capcode ?? undefined,
    function: stored.function ?? undefined,
    other_reading: stored.otherReading ?? undefined,
    corrected_bits: stored.correctedBits,
    time: 0,
    notes: stored.notes as Note[],
    flex: flex
      ? {
          ...flex,
          vector: flex.vector ?? undefined,
          number: flex.number ?? undefined,
          source: flex.source ?? undefined,
        }
      : undefined,
  };
  const signal = {
    ...{ inverted, tones },
    frequency_hz: stored.frequencyHz ?? undefined,
    offset_hz: stored.offsetHz,
    quality_db: stored.qualityDb,
  };
  return rowOf(stored.source, { reception: { page, signal, burst: 0 }, receivedAt });
}

function trimmed(rows: readonly LogRow[]): readonly LogRow[] {
  const room = { ...PAGE_CAPS };
  return rows
    .toReversed()
    .filter((row) => room[row.simulated ? "demoPages" : "pages"]-- > 0)
    .reverse();
}

const loaded = loadPages().then((pages) => log.set([...pages.map(fromStored), ...log.get()]));

export function addToLog(source: Source, pages: Heard[]): LogRow[] {
  const rows = pages.map((heard) => rowOf(source, heard));
  addedSinceTrim += rows.length;
  const all = log.get().concat(rows);
  log.set(addedSinceTrim < SLACK ? all : trimmed(all));
  addedSinceTrim %= SLACK;
  savePages(rows.map(toStored));
  return rows;
}

export async function clearLog(): Promise<void> {
  await loaded;
  log.set([]);
  await erasePages();
}

/** Off, it erases what is stored and leaves the screen as it is. On, it stores what is on screen. */
export async function setKeeping(keep: boolean): Promise<void> {
  await loaded;
  keeping.set(keep);
  if (keep) savePages(log.get().map(toStored));
  await storeNames();
}
