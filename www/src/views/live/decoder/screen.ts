import type { Monitor } from "#receiver";
import type { Block } from "../../../devices/feed";

/** The canvases that the view hands over. Painting them here leaves the page's own thread idle. */
export interface Canvases {
  trace: OffscreenCanvas;
  waterfall: OffscreenCanvas;
  traceColour: string;
}

/** In CSS pixels. */
export interface ScreenSize {
  width: number;
  traceHeight: number;
  waterfallHeight: number;
  pixelRatio: number;
}

/** The share of the way that the trace falls towards each new spectrum; it rises at once. */
const FALL = 0.55;
const WASH_ALPHA = 0.14;

/** Paints the spectrum and the waterfall of IQ, or the waveform of audio. */
export class Screen {
  readonly #canvases: Canvases;
  #size: ScreenSize | undefined;
  #stale = true;
  /** From 0 at the bottom to 1 at the top. */
  #heights = new Float32Array();

  constructor(canvases: Canvases) {
    this.#canvases = canvases;
  }

  /** With no size, the screen is out of sight and is not painted. */
  resize(size: ScreenSize | undefined): void {
    this.#size = size;
    this.#stale = true;
  }

  paint(monitor: Monitor, { samples }: Block): void {
    const size = this.#size;
    const trace = this.#canvases.trace.getContext("2d");
    const waterfall = this.#canvases.waterfall.getContext("2d", { alpha: false });
    if (!size || !trace || !waterfall) return;
    if (this.#stale) {
      trace.canvas.width = Math.round(size.width * size.pixelRatio);
      trace.canvas.height = Math.round(size.traceHeight * size.pixelRatio);
      waterfall.canvas.width = size.width;
      waterfall.canvas.height = size.waterfallHeight;
    }
    monitor.paintWaterfall(waterfall, this.#stale);
    this.#stale = false;

    if (samples instanceof Float32Array) {
      this.#heights = samples.map((sample) => 0.5 + 0.48 * sample);
    } else {
      const levels = monitor.spectrum(Math.ceil(size.width / 2));
      if (this.#heights.length !== levels.length) this.#heights = new Float32Array(levels.length);
      this.#heights = this.#heights.map((old, point) => {
        const level = levels[point] ?? 0;
        return Math.max(level / 255, old + FALL * (level / 255 - old));
      });
    }
    this.#drawTrace(trace, size.pixelRatio, samples instanceof Uint8Array);
  }

  #drawTrace(context: OffscreenCanvasRenderingContext2D, pixelRatio: number, filled: boolean): void {
    const { width, height } = context.canvas;
    const step = width / this.#heights.length;
    context.clearRect(0, 0, width, height);
    context.beginPath();
    for (const [point, value] of this.#heights.entries()) context.lineTo((point + 0.5) * step, height * (1 - value));
    context.strokeStyle = context.fillStyle = this.#canvases.traceColour;
    context.lineWidth = pixelRatio;
    context.lineJoin = "bevel";
    context.globalAlpha = 1;
    context.stroke();
    if (!filled) return;
    context.lineTo(width, height);
    context.lineTo(0, height);
    context.globalAlpha = WASH_ALPHA;
    context.fill();
  }
}
