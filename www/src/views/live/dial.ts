/** Where things go along the band's frequency axis, in CSS pixels from its left end. */
import type { Stream } from "../../devices/feed";

export type Band = Extract<Stream, { kind: "iq" }>;

const STEPS_HZ = [25e3, 50e3, 100e3, 200e3, 500e3, 1e6];
const LEAST_TICK_SPACING = 72;
/** Half the width of a tick's label. */
const TICK_MARGIN = 26;
/** The width of a flag with the longest mode's name, and how many fit above each other. */
const FLAG_WIDTH = 80;
const LANES = 3;

export function placeOf(hz: number, { centreHz, rate }: Band, width: number): number {
  return width * (0.5 + (hz - centreHz) / rate);
}

export function frequencyAt(x: number, { centreHz, rate }: Band, width: number): number {
  return centreHz + rate * (x / width - 0.5);
}

export function ticksOf(band: Band, width: number): { x: number; label: string }[] {
  const step = STEPS_HZ.find((hz) => (width * hz) / band.rate >= LEAST_TICK_SPACING) ?? band.rate;
  const first = Math.ceil(frequencyAt(0, band, width) / step);
  return Array.from({ length: Math.ceil(band.rate / step) }, (_, index) => (first + index) * step)
    .map((hz) => ({ x: placeOf(hz, band, width), label: (hz / 1e6).toFixed(step < 100e3 ? 3 : 1) }))
    .filter(({ x }) => x > TICK_MARGIN && x < width - TICK_MARGIN);
}

/** For each of the rising `places`, the left edge of its flag and the first lane with room for it, if any. */
export function layFlags(places: number[], width: number): { left: number; lane: number | undefined }[] {
  const filledTo = new Array<number>(LANES).fill(Number.NEGATIVE_INFINITY);
  return places.map((x) => {
    const left = Math.max(0, Math.min(width - FLAG_WIDTH, x - FLAG_WIDTH / 2));
    const lane = filledTo.findIndex((end) => end <= left);
    if (lane < 0) return { left, lane: undefined };
    filledTo[lane] = left + FLAG_WIDTH;
    return { left, lane };
  });
}
