import type { Export } from "#receiver";
import { rulesInForce, verdictOf } from "../names/verdicts";
import { loadReaderModule } from "../wasm/reader";
import { currentReader } from "./reader";
import type { PageRow } from "./row";

export const EXPORTS = [
  { form: "csv", label: "CSV", extension: "csv", type: "text/csv" },
  { form: "json-lines", label: "JSON Lines", extension: "jsonl", type: "application/jsonl" },
  { form: "multimon", label: "multimon-ng", extension: "txt", type: "text/plain" },
] as const satisfies { form: Export; label: string; extension: string; type: string }[];

/** The page gets a turn between slices of this many rows. */
const SLICE = 2000;

export async function* slicesOf(rows: readonly PageRow[]): AsyncIterable<readonly PageRow[]> {
  for (let start = 0; start < rows.length; start += SLICE) {
    yield rows.slice(start, start + SLICE);
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** Each slice goes into a Blob at once, which the browser keeps outside the tab, so no export is too long for memory. */
export async function exportRows(
  slices: AsyncIterable<readonly PageRow[]>,
  { form, type }: (typeof EXPORTS)[number],
  charset: string | undefined,
  onProgress: (pages: number) => void,
): Promise<Blob> {
  const [{ exportPages }, reader] = await Promise.all([loadReaderModule(), currentReader(charset), rulesInForce()]);
  const parts = [new Blob([exportPages(form, [], true)])];
  let pages = 0;
  for await (const rows of slices) {
    const entries = rows.map((received) => {
      const row = reader.shown(received);
      const { page, signal } = row.reception;
      return { page, signal, file: row.origin, received_ms: row.receivedAt, name: verdictOf(row).name };
    });
    parts.push(new Blob([exportPages(form, entries, false)]));
    pages += rows.length;
    onProgress(pages);
  }
  const file = new Blob(parts, { type });
  // A browser that had no room for a part says so only when the file is read.
  await file.slice(-1).arrayBuffer();
  return file;
}
