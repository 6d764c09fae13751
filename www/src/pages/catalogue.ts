import { pageIdentity } from "#core";
import { Facets } from "./facets";
import { type PageRow, secondsOf } from "./row";

/** The same page again within this time of its first arrival is a repeat. */
export const REPEAT_SECONDS = 120;

/** What a list of rows holds, whatever the filter. Rows that are appended cost only their own work. */
export class Catalogue {
  rows: readonly PageRow[] = [];
  /** For each row, the index of the row that it repeats, or its own. */
  readonly firsts: number[] = [];
  readonly facets = new Facets();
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
    const key = [row.origin, this.facets.add(row), page.damaged, pageIdentity(page)].join("|");
    const candidate = this.#latestFirst.get(key) ?? -1;
    const first = this.rows[candidate];
    const repeats = first !== undefined && Math.abs(secondsOf(row) - secondsOf(first)) <= REPEAT_SECONDS;
    if (!repeats) this.#latestFirst.set(key, this.firsts.length);
    this.firsts.push(repeats ? candidate : this.firsts.length);
  }
}
