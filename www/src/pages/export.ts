import type { Export } from "#receiver";
import { rulesInForce, verdictOf } from "../names/verdicts";
import { download } from "../ui";
import { loadReceiver } from "../wasm/receiver";
import { currentReader } from "./reader";
import type { PageRow } from "./row";

export const EXPORTS = [
  { form: "csv", label: "CSV", extension: "csv", type: "text/csv" },
  { form: "json-lines", label: "JSON Lines", extension: "jsonl", type: "application/jsonl" },
  { form: "multimon", label: "multimon-ng", extension: "txt", type: "text/plain" },
] as const satisfies { form: Export; label: string; extension: string; type: string }[];

/** The page gets a turn between slices of this many rows. */
const SLICE = 2000;

export async function exportRows(
  rows: PageRow[],
  { form, extension, type }: (typeof EXPORTS)[number],
  name: string,
  charset: string | undefined,
) {
  const [{ exportPages }, reader] = await Promise.all([loadReceiver(), currentReader(charset), rulesInForce()]);
  const parts: string[] = [];
  for (let start = 0; start < rows.length; start += SLICE) {
    const shown = rows.slice(start, start + SLICE).map((row) => reader.shown(row));
    const entries = shown.map((row) => ({
      page: row.reception.page,
      signal: row.reception.signal,
      file: row.origin,
      received_ms: row.receivedAt,
      name: verdictOf(row).name,
    }));
    parts.push(exportPages(form, entries, start === 0));
    await new Promise((resolve) => setTimeout(resolve));
  }
  download(parts, `${name}.${extension}`, type);
}
