import { useMemo } from "preact/hooks";
import type { Mode } from "#receiver";
import { recipientsOf } from "../names/recipients";
import { rules, verdictOf } from "../names/verdicts";
import { KIND_NAMES } from "../ui/kinds";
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

export const NO_FILTER: Filter = {
  search: "",
  mode: undefined,
  channelHz: undefined,
  day: undefined,
  shown: "all",
  foldRepeats: true,
};

/** One line of the table: a page, with its repeats behind it. */
export type Entry = [first: PageRow, ...repeats: PageRow[]];

type Test = (row: PageRow) => boolean;

/** A word of the search is looked for in the text, its meaning, the capcodes and their names. */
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
    (row.simulated === true && pattern.test("simulated")) ||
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

/** What a filter makes of a row. A hidden one would pass but for an entry that hides it. */
export type Sieve = (row: PageRow) => "shown" | "hidden" | "refused";

export function sieveOf({ search, mode, day, shown, channelHz: wantedHz }: Filter, reader: Reader): Sieve {
  const words = search.split(/\s+/).filter(Boolean);
  const tests: Test[] = [
    (row) => mode === undefined || row.reception.page.mode === mode,
    (row) => wantedHz === undefined || sameChannel(channelHz(row) ?? Number.NaN, wantedHz),
    (row) => day === undefined || dayOf(row) === day,
    shownTest(shown, reader),
    ...words.map((word) => wordTest(word, reader)),
  ];
  const hiding = rules.value.hide && shown !== "hide" && shown !== "everything";
  return (row) => {
    if (!tests.every((test) => test(row))) return "refused";
    return hiding && verdictOf(reader.shown(row)).action === "hide" ? "hidden" : "shown";
  };
}

/** A new sieve whenever other rows could pass. */
export function useSieve(filter: Filter, reader: Reader): Sieve {
  const inForce = rules.value;
  const readsText = filter.search !== "" || filter.shown !== "all" || inForce.hide;
  const tested = JSON.stringify({ ...filter, foldRepeats: undefined });
  return useMemo(() => sieveOf(filter, reader), [tested, readsText && reader, readsText && inForce]);
}

/** The rows of a catalogue that pass a sieve, oldest first. */
export class Listing {
  readonly entries: Entry[] = [];
  /** Every row that passes, repeats too. */
  readonly matches: PageRow[] = [];
  hidden = 0;
  /** By the catalogue's index of the first arrival. */
  readonly #entryByFirst = new Map<number, Entry>();
  #seen = 0;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly sieve: Sieve,
    private readonly foldRepeats: boolean,
  ) {}

  /** Takes in the rows that the catalogue has gained. */
  update(): this {
    const { rows, firsts } = this.catalogue;
    for (let row = rows[this.#seen]; row; row = rows[++this.#seen]) {
      const outcome = this.sieve(row);
      if (outcome === "hidden") this.hidden++;
      if (outcome === "shown") this.#add(row, this.foldRepeats ? (firsts[this.#seen] ?? this.#seen) : this.#seen);
    }
    return this;
  }

  #add(row: PageRow, first: number): void {
    this.matches.push(row);
    if (this.#entryByFirst.get(first)?.push(row)) return;
    const entry: Entry = [row];
    this.entries.push(entry);
    this.#entryByFirst.set(first, entry);
  }
}
