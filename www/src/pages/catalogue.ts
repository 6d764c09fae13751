import { pageIdentity } from "#core";
import type { Mode } from "#receiver";
import { channelHz, dayOf, type PageRow, sameChannel, secondsOf } from "./row";

/** The same page again within this time of its first arrival is a repeat. */
export const REPEAT_SECONDS = 120;

/** What a list of rows holds, whatever the filter. Rows that are appended cost only their own work. */
export class Catalogue {
  rows: readonly PageRow[] = [];
  /** For each row, the index of the row that it repeats, or its own. */
  readonly firsts: number[] = [];
  readonly modes = new Set<Mode>();
  /** As `dayOf` gives them. */
  readonly days = new Set<number>();
  /** One frequency for each carrier, as `channelHz` gives it. */
  readonly channels: { hz: number; row: PageRow }[] = [];
  readonly #latestFirst = new Map<string, number>();

  /** This catalogue brought up to date, or a new one if `rows` is not its own rows and more. */
  update(rows: readonly PageRow[]): Catalogue {
    const known = this.firsts.length;
    if (rows[0] !== this.rows[0] || rows[known - 1] !== this.rows[known - 1]) {
      if (known > 0) return new Catalogue().update(rows);
    }
    this.rows = rows;
    for (const row of rows.slice(known)) this.#add(row);
    return this;
  }

  #add(row: PageRow): void {
    const { page } = row.reception;
    this.modes.add(page.mode);
    const day = dayOf(row);
    if (day !== undefined) this.days.add(day);
    const key = [row.origin, this.#channelOf(row), page.damaged, pageIdentity(page)].join("|");
    const candidate = this.#latestFirst.get(key) ?? -1;
    const first = this.rows[candidate];
    const repeats = first !== undefined && Math.abs(secondsOf(row) - secondsOf(first)) <= REPEAT_SECONDS;
    if (!repeats) this.#latestFirst.set(key, this.firsts.length);
    this.firsts.push(repeats ? candidate : this.firsts.length);
  }

  #channelOf(row: PageRow): number {
    const hz = channelHz(row);
    if (hz === undefined) return -1;
    const index = this.channels.findIndex((channel) => sameChannel(channel.hz, hz));
    return index >= 0 ? index : this.channels.push({ hz, row }) - 1;
  }
}
