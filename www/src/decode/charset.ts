/** Reads the pages that are already there in another character set, without going back to the recordings. */
import { type Charset, inCharset } from "#core";
import { charset, type Row, rows } from "./state";

/** How many pages are read again before the page gets a turn to draw and to listen. */
const PAGES_AT_A_TIME = 1000;

export function inChosenCharset(row: Row): Row {
  const { reception } = row;
  if (reception.page.charset === charset.get()) return row;
  return { ...row, reception: { ...reception, page: inCharset(reception.page, charset.get()) } };
}

export async function chooseCharset(chosen: Charset) {
  charset.set(chosen);
  const old = rows.get();
  const again = new Map<Row, Row>();
  for (let start = 0; start < old.length; start += PAGES_AT_A_TIME) {
    if (start > 0) await new Promise((resume) => setTimeout(resume));
    if (charset.get() !== chosen) return;
    for (const row of old.slice(start, start + PAGES_AT_A_TIME)) again.set(row, inChosenCharset(row));
  }
  rows.set(rows.get().map((row) => again.get(row) ?? row));
}
