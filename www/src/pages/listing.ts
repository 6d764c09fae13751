import type { Mode } from "#receiver";
import { recipientsOf } from "../names/recipients";
import { rules, verdictOf } from "../names/verdicts";
import { KIND_NAMES } from "../ui";
import type { Catalogue } from "./catalogue";
import type { Reader } from "./reader";
import { channelHz, closeReading, dayOf, type PageRow, sameChannel } from "./row";

export const SHOWN = {
  all: "All pages",
  intact: "Intact only",
  damaged: "Damaged only",
  named: "Named capcodes",
  alert: "Alerts",
  hide: "Hidden pages",
  everything: "Hidden ones too",
  alpha: KIND_NAMES.alpha,
  numeric: KIND_NAMES.numeric,
  tone: "Tones",
};

export interface Filter {
  search: string;
  mode: Mode | undefined;
  channelHz: number | undefined;
  /** As `dayOf` gives it. */
  day: number | undefined;
  shown: keyof typeof SHOWN;
  foldRepeats: boolean;
}

/** One line of the table: a page, with its repeats behind it. */
export type Entry = [first: PageRow, ...repeats: PageRow[]];

type Test = (row: PageRow) => boolean;

/** A word of the search is looked for in the text, its meaning, the capcodes, their names and the row's origin. */
function wordTest(word: string, reader: Reader): Test {
  const twins = reader.twins();
  const letterPattern = (letter: string) => {
    const alike = twins.find((pair) => pair.includes(letter.toUpperCase()));
    return alike ? `[${alike}]` : letter.replace(/[\\^$.*+?()[\]{}|]/, "\\$&");
  };
  const pattern = new RegExp([...word].map(letterPattern).join(""), "i");
  const inText = (row: PageRow) => {
    const { page } = reader.shown(row).reception;
    return pattern.test(page.text) || pattern.test(closeReading(page) ?? "");
  };
  const inMeaning = (row: PageRow) => Object.values(reader.meaning(row) ?? {}).some((part) => pattern.test(part));
  // Other programs pad capcodes with zeros: such a number means that capcode and no other.
  const isCapcode = /^0\d+$/.test(word)
    ? (capcode: number) => capcode === Number(word)
    : /^\d+$/.test(word)
      ? (capcode: number) => String(capcode).includes(word)
      : () => false;
  return (row) =>
    inText(row) ||
    recipientsOf(row).some(isCapcode) ||
    pattern.test(verdictOf(reader.shown(row)).name ?? "") ||
    pattern.test(row.origin ?? "") ||
    inMeaning(row);
}

function shownTest(shown: Filter["shown"], reader: Reader): Test {
  switch (shown) {
    case "all":
    case "everything":
      return () => true;
    case "intact":
    case "damaged":
      return (row) => row.reception.page.damaged === (shown === "damaged");
    case "named":
      return (row) => verdictOf(reader.shown(row)).name !== undefined;
    case "alert":
    case "hide":
      return (row) => verdictOf(reader.shown(row)).action === shown;
    default:
      return (row) => reader.shown(row).reception.page.kind === shown;
  }
}

/** The rows of a catalogue that pass a filter, oldest first. */
export class Listing {
  readonly entries: Entry[] = [];
  /** Every row that passes, repeats too. */
  readonly matches: PageRow[] = [];
  /** How many rows would pass but for an entry that hides them. */
  hidden = 0;
  readonly #hiding: boolean;
  readonly #catalogue: Catalogue;
  readonly #reader: Reader;
  readonly #tests: Test[];
  readonly #foldRepeats: boolean;
  /** By the catalogue's index of the first arrival. */
  readonly #entryByFirst = new Map<number, Entry>();
  #seen = 0;

  constructor(catalogue: Catalogue, filter: Filter, reader: Reader) {
    const { mode, day, shown, channelHz: wantedHz } = filter;
    const words = filter.search.split(/\s+/).filter(Boolean);
    this.#tests = [
      (row) => mode === undefined || row.reception.page.mode === mode,
      (row) => wantedHz === undefined || sameChannel(channelHz(row) ?? Number.NaN, wantedHz),
      (row) => day === undefined || dayOf(row) === day,
      shownTest(shown, reader),
      ...words.map((word) => wordTest(word, reader)),
    ];
    this.#hiding = rules.value.hide && shown !== "hide" && shown !== "everything";
    this.#catalogue = catalogue;
    this.#reader = reader;
    this.#foldRepeats = filter.foldRepeats;
  }

  /** Takes in the rows that the catalogue has gained. */
  update(): this {
    const { rows, firsts } = this.#catalogue;
    for (let row = rows[this.#seen]; row; row = rows[++this.#seen]) {
      if (!this.#passes(row)) continue;
      if (this.#hiding && verdictOf(this.#reader.shown(row)).action === "hide") this.hidden++;
      else this.#add(row, this.#foldRepeats ? (firsts[this.#seen] ?? this.#seen) : this.#seen);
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
