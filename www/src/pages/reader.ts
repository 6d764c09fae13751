/** Rows keep their pages as received. This gives each as the user has chosen to read it, with its meaning. */
import { signal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import type { Charset } from "#core";
import type { MeaningText, Page } from "#reader";
import type { Way } from "../letters/way";
import { loadReaderModule, type ReaderModule } from "../wasm/reader";
import { type Choices, choiceFor, choices, knownCharset } from "./choices";
import type { PageRow } from "./row";

/** No choice changes a meaning, so these outlast the readers. */
const meanings = new WeakMap<PageRow, MeaningText | undefined>();

export class Reader {
  readonly #rows = new WeakMap<PageRow, PageRow>();
  readonly #module: ReaderModule | undefined;
  readonly choices: Choices;
  /** The set for all pages. With none, each stays in the set that it was received in. */
  readonly charset: Charset | undefined;

  /** Without the `module`, pages stay as they were received. */
  constructor(module: ReaderModule | undefined, made: Choices, charset: string | undefined) {
    this.#module = module;
    this.choices = made;
    this.charset = knownCharset(charset, made.table);
  }

  way(row: PageRow): Way {
    const { charset, reading } = choiceFor(this.choices, row);
    const chosen = knownCharset(charset, this.choices.table) ?? this.charset;
    return { ...this.#wayIn(chosen ?? row.reception.page.charset), reading };
  }

  /** For words that belong to no row. */
  wayForAll(): Way {
    return this.#wayIn(this.charset ?? "ascii");
  }

  #wayIn(charset: Charset): Way {
    return { charset, table: charset === "custom" ? this.choices.table?.letters : undefined };
  }

  /** The row with its page as chosen. It is the same object each time. */
  shown<Row extends PageRow>(row: Row): Row {
    const known = this.#rows.get(row);
    if (known) return known as Row;
    const page = this.readAs(row, this.way(row));
    const shown = page === row.reception.page ? row : { ...row, reception: { ...row.reception, page } };
    this.#rows.set(row, shown);
    return shown;
  }

  readAs({ reception: { page } }: PageRow, { charset, table, reading = "auto" }: Way): Page {
    const isAsReceived = charset === page.charset && table === undefined && reading === "auto";
    return isAsReceived || !this.#module ? page : this.#module.readPage(page, charset, table, reading);
  }

  meaning(row: PageRow): MeaningText | undefined {
    const { page, signal } = row.reception;
    if (this.#module && !meanings.has(row)) meanings.set(row, this.#module.meaningOf(page, signal.frequency_hz));
    return meanings.get(row);
  }

  /** Each is a Latin and a Cyrillic capital that one of the sets cannot tell apart. */
  twins(): string[] {
    return this.#module?.twinLetters() ?? [];
  }
}

const loaded = signal<ReaderModule | undefined>(undefined);
/** Whether the last try to load what a reader needs has failed. */
export const readerMissing = signal(false);

export async function loadReader(): Promise<void> {
  readerMissing.value = false;
  try {
    loaded.value = await loadReaderModule();
  } catch {
    readerMissing.value = true;
  }
}

/** A reader for the choices as they are now. */
export async function currentReader(charset: string | undefined): Promise<Reader> {
  await loadReader();
  return new Reader(loaded.value, choices.value, charset);
}

/** A new reader whenever pages would read differently. It loads its module once it is `needed`. */
export function useReader(charset: string | undefined, needed = true): Reader {
  const [module, made] = [loaded.value, choices.value];
  useEffect(() => {
    if (needed) void loadReader();
  }, [needed]);
  return useMemo(() => new Reader(module, made, charset), [module, made, charset]);
}
