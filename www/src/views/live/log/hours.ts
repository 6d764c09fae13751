/** Pages an hour on each channel, and the times in which each channel was not being received. */

import { sameChannel } from "../../../pages/row";
import type { Period } from "../../../storage/archive";
import type { StoredSpan } from "../../../storage/format";
import type { LogRow } from "./rows";

export const HOUR_MS = 3_600_000;

export interface ChannelHours {
  /** None for an audio input. */
  hz: number | undefined;
  /** For each hour of the period. */
  counts: number[];
  gaps: Period[];
}

/** The day that starts at `day`, which may have 23 or 25 hours; or else the 24 hours that end with the present one. */
export function periodOf(day: number | undefined, now: number): Period {
  if (day !== undefined) return [day, new Date(day).setHours(24)];
  const end = new Date(now).setMinutes(60, 0, 0);
  return [end - 24 * HOUR_MS, end];
}

function covers({ band }: StoredSpan, hz: number | undefined): boolean {
  return band && hz !== undefined ? hz >= band[0] && hz <= band[1] : !band && hz === undefined;
}

function gapsIn([from, to]: Period, spans: readonly StoredSpan[]): Period[] {
  const gaps: Period[] = [];
  let reached = from;
  for (const span of [...spans.toSorted((a, b) => a.from - b.from), { from: to, to }]) {
    if (span.from > reached && reached < to) gaps.push([reached, Math.min(span.from, to)]);
    reached = Math.max(reached, span.to);
  }
  return gaps;
}

/** Lowest frequency first. Simulated pages are left out. `until` is the time up to which `spans` are complete. */
export function hoursOf(rows: readonly LogRow[], spans: readonly StoredSpan[], period: Period, until: number) {
  const [from, to] = period;
  const real = rows.filter(({ simulated }) => !simulated);
  // Pages from before the first span were stored without any, and what was missed between them is not known.
  const firstSpan = spans[0]?.from ?? until;
  const unknownUntil = real.findLast(({ receivedAt }) => receivedAt < firstSpan - HOUR_MS / 60)?.receivedAt ?? from;
  const judged: Period = [Math.max(from, unknownUntil), Math.min(to, until)];

  const channels: ChannelHours[] = [];
  for (const { receivedAt, reception } of real) {
    if (receivedAt < from || receivedAt >= to) continue;
    const hz = reception.signal.frequency_hz ?? undefined;
    let channel = channels.find((known) => sameChannel(known.hz ?? 0, hz ?? 0));
    if (!channel) {
      const heard = spans.filter((span) => covers(span, hz));
      channel = { hz, counts: new Array(Math.ceil((to - from) / HOUR_MS)).fill(0), gaps: gapsIn(judged, heard) };
      channels.push(channel);
    }
    const hour = Math.floor((receivedAt - from) / HOUR_MS);
    channel.counts[hour] = (channel.counts[hour] ?? 0) + 1;
  }
  return channels.sort((a, b) => (a.hz ?? 0) - (b.hz ?? 0));
}
