/** The part of a recording that the scope shows. */

/** From one value to a greater one: seconds, or hertz. */
export type Span = readonly [from: number, to: number];

export interface Viewport {
  time: Span;
  band: Span;
}

/** The closest zoom: a few dozen symbols at the fastest speed, and one channel with its neighbours' edges. */
export const LEAST_SECONDS = 0.01;
export const CHANNEL_VIEW_HZ = 40_000;

export const size = ([from, to]: Span) => to - from;

/** The value at a share of the way through a span, and the reverse. */
export const valueAt = (span: Span, share: number) => span[0] + share * size(span);
export const shareOf = (span: Span, value: number) => (value - span[0]) / size(span);

/** The nearest span of the same size that lies inside `whole`, or all of that. */
export function inside(span: Span, whole: Span): Span {
  const length = Math.min(size(span), size(whole));
  const from = Math.max(whole[0], Math.min(span[0], whole[1] - length));
  return [from, from + length];
}

export function around(middle: number, length: number): Span {
  return [middle - length / 2, middle + length / 2];
}

/** Narrows a span by `factor`, keeping the value at the share `anchor` in its place. */
export function zoomed(span: Span, factor: number, anchor: number, least: number): Span {
  const length = Math.max(least, size(span) / factor);
  const from = valueAt(span, anchor) - anchor * length;
  return [from, from + length];
}

export function moved(span: Span, share: number): Span {
  return [valueAt(span, share), valueAt(span, 1 + share)];
}

/** Round values in a span, about `wanted` of them. Steps of time go by the clock from ten seconds up. */
export function ticks(span: Span, wanted: number, clockSteps = false): { step: number; values: number[] } {
  const rough = size(span) / wanted;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const steps = clockSteps && rough > 10 ? [30, 60, 120, 300, 600, 1800, 3600] : [1, 2, 5, 10].map((n) => n * unit);
  const step = steps.find((step) => step >= rough) ?? 3600 * Math.ceil(rough / 3600);
  const first = Math.ceil(span[0] / step);
  const length = Math.max(0, Math.floor(span[1] / step) - first + 1);
  return { step, values: Array.from({ length }, (_, index) => (first + index) * step) };
}
