// Signals that lie under the same stretch of air as the bits.

import type { Painter } from "./geometry";

export interface Trace {
  label: string;
  samples: ArrayLike<number>;
  /** Samples for each second of the transmission. */
  rate: number;
  /** Seconds from the first sample to the transmission's first symbol. */
  start: number;
  /** The value at the top of its lane. */
  reach: number;
}

export const TRACE_HEIGHT = 64;
const GAP = 4;

export function drawTraces(
  { context, width, token, scene, window }: Painter,
  traces: readonly Trace[],
  firstTop = GAP,
) {
  for (const [lane, { label, samples, rate, start, reach }] of traces.entries()) {
    const [top, height] = [lane * TRACE_HEIGHT + firstTop, TRACE_HEIGHT - GAP];
    context.fillStyle = token("scope");
    context.beginPath();
    context.roundRect(0, top, width, height, 3);
    context.fill();
    context.fillStyle = token("scope-grid");
    context.fillRect(0, top + height / 2, width, 1);

    const sampleAt = (x: number) => (start + scene.atlas.timeAt(window.start + x / window.cell)) * rate;
    context.beginPath();
    for (let x = 0; x < width; x++) {
      const [first, end] = [sampleAt(x), sampleAt(x + 1)];
      for (let sample = Math.ceil(first); sample < end; sample++) {
        const share = Math.max(-1, Math.min(1, (samples[sample] ?? 0) / reach));
        context.lineTo(x + (sample - first) / (end - first), top + (height / 2) * (1 - 0.9 * share));
      }
    }
    context.lineJoin = "round";
    context.lineWidth = 1;
    context.strokeStyle = token("scope-trace");
    context.stroke();
    context.textAlign = "left";
    context.font = `10px ${token("font-mono")}`;
    context.fillStyle = token("scope");
    context.fillRect(3, top + 1, context.measureText(label).width + 6, 12);
    context.fillStyle = token("scope-ink");
    context.fillText(label, 6, top + 10);
  }
}
