import type { Mode } from "#receiver";
import type { Names } from "../storage/names";
import { KIND_NAMES } from "../ui";
import type { Catalogue } from "./catalogue";
import { channelHz, type PageRow, recipientsOf, sameChannel } from "./row";

export const SHOWN = {
  all: "All pages",
  intact: "Intact only",
  damaged: "Damaged only",
  named: "Named capcodes",
  alpha: KIND_NAMES.alpha,
  numeric: KIND_NAMES.numeric,
  tone: "Tones",
};

export interface Filter {
  search: string;
  mode: Mode | undefined;
  channelHz: number | undefined;
  shown: keyof typeof SHOWN;
  foldRepeats: boolean;
}

/** One line of the table: a page, with its repeats behind it. */
export type Entry = [first: PageRow, ...repeats: PageRow[]];

type Test = (row: PageRow) => boolean;

/** A word of the search is looked for in the text, the capcodes, their names and the row's origin. */
function wordTest(word: string, names: Names): Test {
  const pattern = new RegExp(word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "i");
  const named = new Set([...names].filter(([, name]) => pattern.test(name)).map(([capcode]) => capcode));
  // Other programs pad capcodes with zeros: such a number means that capcode and no other.
  const isCapcode = /^0\d+$/.test(word)
    ? (capcode: number) => capcode === Number(word)
    : /^\d+$/.test(word)
      ? (capcode: number) => String(capcode).includes(word)
      : () => false;
  return (row) =>
    pattern.test(row.reception.page.text) ||
    recipientsOf(row).some((capcode) => named.has(capcode) || isCapcode(capcode)) ||
    pattern.test(row.origin ?? "");
}

function shownTest(shown: Filter["shown"], names: Names): Test {
  switch (shown) {
    case "all":
      return () => true;
    case "intact":
    case "damaged":
      return (row) => row.reception.page.damaged === (shown === "damaged");
    case "named":
      return (row) => recipientsOf(row).some((capcode) => names.has(capcode));
    default:
      return (row) => row.reception.page.kind === shown;
  }
}

/** The rows of a catalogue that pass a filter, oldest first. */
export class Listing {
  readonly entries: Entry[] = [];
  /** Every row that passes, repeats too. */
  readonly matches: PageRow[] = [];
  readonly #catalogue: Catalogue;
  readonly #tests: Test[];
  readonly #foldRepeats: boolean;
  /** By the catalogue's index of the first arrival. */
  readonly #entryByFirst = new Map<number, Entry>();
  #seen = 0;

  constructor(catalogue: Catalogue, filter: Filter, names: Names) {
    const { mode, channelHz: wantedHz } = filter;
    const words = filter.search.split(/\s+/).filter(Boolean);
    this.#tests = [
      (row) => mode === undefined || row.reception.page.mode === mode,
      (row) => wantedHz === undefined || sameChannel(channelHz(row) ?? Number.NaN, wantedHz),
      shownTest(filter.shown, names),
      ...words.map((word) => wordTest(word, names)),
    ];
    this.#catalogue = catalogue;
    this.#foldRepeats = filter.foldRepeats;
  }

  /** Takes in the rows that the catalogue has gained. */
  update(): this {
    const { rows, firsts } = this.#catalogue;
    for (let row = rows[this.#seen]; row; row = rows[++this.#seen]) {
      if (this.#passes(row)) this.#add(row, this.#foldRepeats ? (firsts[this.#seen] ?? this.#seen) : this.#seen);
    }
    return this;
  }

  #passes(row: PageRow): boolean {
    return this.#tests.every((test) => test(row));
  }

  #add(row: PageRow, first: number): void {
    this.matches.push(row);
    if (this.#entryByFirst.get(first)?.push(row)) return;
    const entry: Entry = [row];
    this.entries.push(entry);
    this.#entryByFirst.set(first, entry);
  }
}
