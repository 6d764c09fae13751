/** Reading the log piece by piece, so that memory does not grow with its length. */
import { computed, type Signal, signal } from "@preact/signals";
import type { Sieve } from "../../../pages/listing";
import { DAY_MS } from "../../../pages/row";
import { watch } from "../../../state/watch";
import { archive, own, type Period, readPages, survey } from "../../../storage/archive";
import { type KeyRange, sizeOf } from "../../../storage/extent";
import { demoRows, interleaved, type LogRow, rowOf, unsavedRows } from "./rows";

/** Pages read and sifted at a time, which holds the page up for some tens of milliseconds. */
const PIECE = 1000;
/** A sheet's first piece is this short, so that it shows soon. Each later one doubles what has been read. */
const FIRST_PIECE = 125;

/** A sheet starts next to a key, and reads away from it. */
export type Start = { below: number } | { above: number };

export const NEWEST: Start = { below: Number.POSITIVE_INFINITY };
export const OLDEST: Start = { above: 0 };

export interface Query {
  sieve: Sieve;
  /** The time outside which the sieve passes nothing, if there is one. */
  period?: Period;
}

/** What has been read: all the keys from `first` to `last`. */
interface Found extends KeyRange {
  /** The rows that passed, oldest first. */
  shown: readonly { key: number; row: LogRow }[];
  /** The keys of those that an entry hides. */
  hidden: readonly number[];
  /** Whether it has reached the newest page, and so takes in those that follow. */
  following: boolean;
}

/** Pages are stored as they arrive, and that is in the order of their times only while the clock is left alone. */
const widened = (period: Period | undefined): Period | undefined => period && [period[0] - DAY_MS, period[1] + DAY_MS];

function nothingAt(start: Start): Found {
  const { first, last } = archive.peek().pages;
  const edge = Math.min(last, Math.max(first - 1, "below" in start ? start.below - 1 : start.above));
  return { first: edge + 1, last: edge, shown: [], hidden: [], following: edge === last };
}

/** A stretch of the log, read until about `size` of its pages have passed a sieve. */
export class Sheet {
  readonly found: Signal<Found>;
  /** Whether it is reading on to fill itself. */
  readonly searching = signal(true);
  #stopped = false;
  #closed = false;
  #reading = false;

  constructor(
    private readonly query: Query,
    private readonly start: Start,
    private readonly size: number,
  ) {
    this.found = signal(nothingAt(start));
  }

  /** Oldest first. The newest sheet also has the simulated and the unsaved pages, which have not been sifted. */
  readonly rows = computed(() => {
    const { shown, last, following } = this.found.value;
    const rows = shown.map(({ row }) => row);
    if (!following) return rows;
    // A page that has just been stored must not vanish until it has been read back.
    for (let key = last + 1; key <= Math.min(archive.value.pages.last, last + PIECE); key++) {
      const page = own.get(key);
      if (page) rows.push(rowOf({ key, page }));
    }
    return interleaved(rows, demoRows.value).concat(unsavedRows.value);
  });

  /** Reads, and follows the database, until the function that it gives is called. */
  open(): () => void {
    const unwatch = watch(
      () => archive.value.pages,
      () => this.#follow(),
    );
    this.#follow();
    return () => {
      this.#closed = true;
      unwatch();
    };
  }

  /** New pages still come in. */
  stop(): void {
    this.#stopped = true;
    this.searching.value = false;
  }

  resume(): void {
    this.#stopped = false;
    void this.#read();
  }

  /** Whether a search was broken off before it had filled the sheet. */
  get isStopped(): boolean {
    return this.#stopped && this.#filling() !== undefined;
  }

  #follow(): void {
    const [{ first, last }, found] = [archive.value.pages, this.found.value];
    const isBehind = found.following && last - found.last > (sizeOf(found) > 0 ? PIECE : 0);
    if (last < found.last || isBehind) {
      // The log was cleared, has only now been opened, or has grown while this tab slept.
      this.found.value = nothingAt(NEWEST);
    } else if (first > found.first) {
      const [shown, hidden] = [
        found.shown.filter(({ key }) => key >= first),
        found.hidden.filter((key) => key >= first),
      ];
      this.found.value = { ...found, first, last: Math.max(found.last, first - 1), shown, hidden };
    }
    void this.#read();
  }

  /** The next keys to read while the sheet is not full. */
  #filling(): KeyRange | undefined {
    const [log, { first, last, shown, following }] = [archive.value.pages, this.found.value];
    if (shown.length >= this.size) return undefined;
    const piece = Math.min(PIECE, Math.max(FIRST_PIECE, last - first + 1));
    if (!following && "above" in this.start) return { first: last + 1, last: Math.min(log.last, last + piece) };
    return first > log.first ? { first: Math.max(log.first, first - piece), last: first - 1 } : undefined;
  }

  #next(): KeyRange | undefined {
    const [log, { last, following }] = [archive.value.pages, this.found.value];
    const filling = this.#stopped ? undefined : this.#filling();
    this.searching.value = filling !== undefined;
    return following && last < log.last ? { first: last + 1, last: log.last } : filling;
  }

  async #read(): Promise<void> {
    if (this.#reading) return;
    this.#reading = true;
    for (let keys = this.#next(); keys && !this.#closed; keys = this.#next()) {
      const pages = await readPages(keys, widened(this.query.period));
      if (!pages) {
        this.stop();
        break;
      }
      if (!this.#closed)
        this.#take(
          keys,
          pages.map((keyed) => ({ key: keyed.key, row: rowOf(keyed) })),
        );
    }
    this.#reading = false;
  }

  #take(keys: KeyRange, read: Found["shown"]): void {
    const [log, old] = [archive.value.pages, this.found.value];
    const isNewer = keys.first === old.last + 1;
    // The sheet has been moved or cut meanwhile.
    if (!isNewer && keys.last !== old.first - 1) return;
    const outcomes = read.map(({ key, row }) => (key < log.first ? "refused" : this.query.sieve(row)));
    const passed = read.filter((_, index) => outcomes[index] === "shown");
    const hiddenNow = read.filter((_, index) => outcomes[index] === "hidden").map(({ key }) => key);
    const [first, last] = [Math.min(old.first, keys.first), Math.max(old.last, keys.last)];
    const found = {
      first,
      last,
      shown: isNewer ? old.shown.concat(passed) : passed.concat(old.shown),
      hidden: hiddenNow.length > 0 ? old.hidden.concat(hiddenNow) : old.hidden,
      following: old.following || last >= log.last,
    };
    // The table starts its work afresh when old rows go, so they go many at a time.
    const cut = found.shown.length > 2 * this.size + PIECE ? found.shown.at(-this.size)?.key : undefined;
    this.found.value =
      cut === undefined
        ? found
        : {
            ...found,
            first: cut,
            shown: found.shown.slice(-this.size),
            hidden: found.hidden.filter((key) => key >= cut),
          };
  }
}

/** Every page that passes, oldest first, as the database holds them now. It throws if some cannot be read. */
export async function* everyMatch({ sieve, period }: Query): AsyncIterable<LogRow[]> {
  await survey();
  const [{ first, last }, inMemory] = [archive.value.pages, unsavedRows.value];
  const passing = (rows: readonly LogRow[]) => rows.filter((row) => sieve(row) === "shown");
  let demo = demoRows.value;
  for (let from = first; from <= last; from += PIECE) {
    const pages = await readPages({ first: from, last: Math.min(last, from + PIECE - 1) }, widened(period));
    if (!pages) throw new Error("a part of the stored log could not be read");
    const until = pages.at(-1)?.page.receivedAt ?? Number.NEGATIVE_INFINITY;
    yield passing(
      interleaved(
        pages.map(rowOf),
        demo.filter(({ receivedAt }) => receivedAt < until),
      ),
    );
    demo = demo.filter(({ receivedAt }) => receivedAt >= until);
  }
  yield passing(demo.concat(inMemory));
}
