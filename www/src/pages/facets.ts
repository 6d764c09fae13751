import type { Mode } from "#receiver";
import { channelHz, dayOf, type PageRow, sameChannel } from "./row";

/** What there is to filter some rows by. */
export class Facets {
  readonly modes = new Set<Mode>();
  /** As `dayOf` gives them. */
  readonly days = new Set<number>();
  /** One frequency for each carrier, as `channelHz` gives it. */
  readonly channels: { hz: number; row: PageRow }[] = [];

  /** It grows whenever there is more to choose from. */
  get size(): number {
    return this.modes.size + this.days.size + this.channels.length;
  }

  /** Takes a row in, and gives the index of its channel, or -1 for audio. */
  add(row: PageRow): number {
    this.modes.add(row.reception.page.mode);
    const [day, hz] = [dayOf(row), channelHz(row)];
    if (day !== undefined) this.days.add(day);
    if (hz === undefined) return -1;
    const index = this.channels.findIndex((channel) => sameChannel(channel.hz, hz));
    return index >= 0 ? index : this.channels.push({ hz, row }) - 1;
  }
}
