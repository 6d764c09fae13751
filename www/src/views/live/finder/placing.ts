/** Where to tune a dongle so that its band takes in given channels. Results are values for `Tuning.frequencyHz`. */
import { OFF_CENTRE_HZ } from "../../../devices/dongle/tuning";
import type { Range } from "../../../devices/regions";

/** The share of the band that is counted on. The dongle's filters weaken the edges. */
const USABLE = 0.8;
/** A channel this close to the middle would share its place with the dongle's own spike. */
const SPIKE_HZ = 10_000;
/** Channels lie on multiples of this nearly everywhere. */
const RASTER_HZ = 6250;

/** The fewest bands that cover the ranges, each with its part of them in the middle. Lowest first. */
export function stopsOver(ranges: Range[], sampleRate: number): number[] {
  const width = USABLE * sampleRate;
  const windows: { low: number; high: number }[] = [];
  for (const [low, high] of ranges.toSorted(([a], [b]) => a - b)) {
    let window = windows.at(-1);
    if (!window || low > window.low + width) {
      window = { low, high: low };
      windows.push(window);
    }
    while (high > window.low + width) {
      window.high = window.low + width;
      window = { low: window.high, high: window.high };
      windows.push(window);
    }
    window.high = Math.max(window.high, high);
  }
  // A lone channel would lie in the very middle, so each band is moved aside by a little of its spare width.
  return windows.map(({ low, high }) => Math.round((low + high) / 2) - SPIKE_HZ + OFF_CENTRE_HZ);
}

/** The tuning that takes in `wantedHz` and as many of `channelsHz` as it can; of those, the nearest to `wantedHz`. */
export function placeBand(wantedHz: number, channelsHz: number[], sampleRate: number): number {
  const reach = (USABLE * sampleRate) / 2;
  const hears = (tunedHz: number, hz: number) => {
    const distance = Math.abs(hz - (tunedHz - OFF_CENTRE_HZ));
    return distance >= SPIKE_HZ && distance <= reach;
  };
  const heard = (tunedHz: number) => channelsHz.filter((hz) => hears(tunedHz, hz)).length;
  const nearest = Math.round(wantedHz / RASTER_HZ) * RASTER_HZ;
  let best = nearest;
  for (let away = RASTER_HZ; away <= reach + OFF_CENTRE_HZ; away += RASTER_HZ) {
    for (const tunedHz of [nearest - away, nearest + away]) {
      if (hears(tunedHz, wantedHz) && heard(tunedHz) > heard(best)) best = tunedHz;
    }
  }
  return best;
}
