/** The log's pages as rows of the table. */
import { computed, signal } from "@preact/signals";
import type { PageRow } from "../../../pages/row";
import { counter } from "../../../state/counter";
import { archive, type Keyed, savePages, unsaved } from "../../../storage/archive";
import { sizeOf } from "../../../storage/extent";
import type { StoredPage } from "../../../storage/format";
import type { Heard } from "../decoder/decoder";
import type { Source } from "../source";
import { fromStored, toStored } from "./stored";

export interface LogRow extends PageRow {
  receivedAt: number;
  source: Source;
}

const ORIGINS: Record<Source, string> = { dongle: "Dongle", audio: "Audio input", demo: "Demo (simulated)" };

/** The rows that this tab has received. Each stays the same object before and after it is stored. */
const received = new WeakMap<StoredPage, LogRow>();
const nextCount = counter();

/** The pages that came last in this tab. */
export const latestRows = signal<readonly LogRow[]>([]);

/** All pages, stored or not. */
export const total = computed(() => sizeOf(archive.value.pages) + archive.value.demo.length + unsaved.value.length);

function newRow(id: number, source: Source, { reception, receivedAt }: Heard): LogRow {
  return { id, reception, receivedAt, source, origin: ORIGINS[source], simulated: source === "demo" };
}

/** A row's id is its key, but for this tab's own pages, which need one before they have a key. */
export function rowOf({ key, page }: Keyed): LogRow {
  return received.get(page) ?? newRow(key, page.source, fromStored(page));
}

export function addToLog(source: Source, pages: Heard[]): LogRow[] {
  // Keys are whole numbers.
  const rows = pages.map((heard) => newRow(nextCount() + 0.5, source, heard));
  const stored = rows.map((row) => {
    const page = toStored(row);
    received.set(page, row);
    return page;
  });
  savePages(stored);
  latestRows.value = rows;
  return rows;
}

const demoPages = computed(() => archive.value.demo);
export const demoRows = computed(() => demoPages.value.map(rowOf));
export const unsavedRows = computed(() => unsaved.value.flatMap((page) => received.get(page) ?? []));

/** The rows of both lists, each of which is oldest first and keeps its own order. */
export function interleaved(some: readonly LogRow[], others: readonly LogRow[]): LogRow[] {
  const all: LogRow[] = [];
  let taken = 0;
  for (const row of some) {
    for (let other = others[taken]; other && other.receivedAt < row.receivedAt; other = others[++taken])
      all.push(other);
    all.push(row);
  }
  return all.concat(others.slice(taken));
}
