/** Draws the scope: the picture, the marks on it, and the scales. */
import { clamp, clock, type Draw } from "../../../ui";
import type { Flag } from "./flags";
import type { Picture } from "./usePicture";
import { shareOf, size, ticks, type Viewport } from "./viewport";

export const HEIGHT = 168;
/** The strip at the top that holds the marks of audio, and the time scale at the bottom. */
const STRIP = 22;
export const SCALE = 20;
/** How wide a mark is drawn in IQ. */
const CHANNEL_HZ = 18_000;
const MARK_COLOUR = "#ff9459";
const FAILED_COLOUR = "#ff8a9b";
/** The top and the bottom of a carrier's trace. */
const REACH_HZ = 9000;

export interface Scene extends Viewport {
  picture: Picture | undefined;
  marks: readonly Flag[];
  selected: Flag | undefined;
  /** Whether frequency runs up the picture, with marks at their carriers' places. */
  iq: boolean;
  centreHz: number | undefined;
  /** Where decoding has come to, if that is not the end. */
  decodedTo: number | undefined;
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

type Context = CanvasRenderingContext2D;
type Token = Parameters<Draw>[3];

export function plotOf(iq: boolean, width: number): Box {
  const y = iq ? 0 : STRIP;
  return { x: 0, y, width, height: HEIGHT - SCALE - y };
}

function boxOf(mark: Flag, { time, band, iq }: Scene, plot: Box): Box {
  const x = shareOf(time, mark.start) * plot.width;
  const width = Math.max(2, ((mark.end - mark.start) / size(time)) * plot.width);
  if (!iq) return { x, y: 0, width, height: plot.y + plot.height };
  const height = Math.max(8, (CHANNEL_HZ / size(band)) * plot.height);
  return { x, y: (1 - shareOf(band, mark.offset_hz)) * plot.height - height / 2, width, height };
}

/** The mark under a point, or the nearest within a finger's reach. */
export function markAt(scene: Scene, width: number, x: number, y: number): Flag | undefined {
  const plot = plotOf(scene.iq, width);
  let [nearest, reach]: [Flag | undefined, number] = [undefined, 8];
  for (const mark of scene.marks) {
    const box = boxOf(mark, scene, plot);
    const distance = Math.max(0, box.x - x, x - box.x - box.width, box.y - y, y - box.y - box.height);
    if (distance < reach) [nearest, reach] = [mark, distance];
  }
  return nearest;
}

export function paint(scene: Scene): Draw {
  return (context, width, _, token) => {
    const plot = plotOf(scene.iq, width);
    paintTimeScale(context, scene, plot, token);
    context.beginPath();
    context.rect(0, 0, width, plot.y + plot.height);
    context.clip();
    const { picture, decodedTo } = scene;
    if (picture) {
      // An older picture is stretched into place until the new one comes.
      const x = shareOf(scene.time, picture.time[0]) * width;
      const across = (size(picture.time) / size(scene.time)) * width;
      if (picture.display === "waveform") {
        context.fillStyle = token("scope-trace");
        paintWaveform(context, picture.extremes, picture.columns, { ...plot, x, width: across });
      } else if (picture.display === "samples") {
        context.strokeStyle = token("scope-trace");
        paintSamples(context, picture, scene, plot);
      } else {
        const y = plot.y + (1 - shareOf(scene.band, picture.band[1])) * plot.height;
        context.drawImage(picture.image, x, y, across, (size(picture.band) / size(scene.band)) * plot.height);
      }
    }
    if (decodedTo !== undefined) {
      context.fillStyle = "rgb(0 0 0 / 55%)";
      context.fillRect(Math.max(0, shareOf(scene.time, decodedTo) * width), 0, width, HEIGHT);
    }
    paintMarks(context, scene, plot, token);
    if (picture?.display === "spectrogram") paintFrequencyScale(context, scene, plot, token);
    if (picture?.display !== "samples" || picture.carrierHz === undefined) return;
    context.fillStyle = token("scope-ink");
    context.fillText(`The carrier’s frequency, ±${REACH_HZ / 1000} kHz`, 6, plot.y + 10);
  };
}

/** A line through every sample, each channel in a row of its own. */
function paintSamples(context: Context, picture: Picture & { display: "samples" }, { time }: Scene, plot: Box) {
  const { samples, rate, channels, carrierHz } = picture;
  const reach =
    carrierHz === undefined ? samples.reduce((peak, value) => Math.max(peak, Math.abs(value)), 1e-4) : REACH_HZ;
  const [left, step] = [shareOf(time, picture.time[0]) * plot.width, plot.width / size(time) / rate];
  const half = plot.height / channels / 2;
  for (let channel = 0; channel < channels; channel++) {
    context.beginPath();
    for (let frame = 0; frame < samples.length / channels; frame++) {
      const share = clamp((samples[frame * channels + channel] ?? 0) / reach, -1, 1);
      context.lineTo(left + (frame + 0.5) * step, plot.y + half * (2 * channel + 1 - 0.94 * share));
    }
    context.lineWidth = 1;
    context.lineJoin = "bevel";
    context.stroke();
  }
}

/** Each channel in a row of its own, all at the scale of the loudest. */
function paintWaveform(context: Context, extremes: Float32Array, columns: number, box: Box) {
  const channels = extremes.length / columns / 2;
  const peak = extremes.reduce((peak, value) => Math.max(peak, Math.abs(value) || 0), 1e-4);
  const [step, half] = [box.width / columns, box.height / channels / 2];
  const scale = (0.94 * half) / peak;
  context.beginPath();
  for (let index = 0; index < columns * channels; index++) {
    const [low = Number.NaN, high = Number.NaN] = [extremes[2 * index], extremes[2 * index + 1]];
    const middle = box.y + half * (2 * Math.floor(index / columns) + 1);
    context.rect(box.x + (index % columns) * step, middle - high * scale - 0.6, step, (high - low) * scale + 1.2);
  }
  context.globalAlpha = 0.8;
  context.fill();
  context.globalAlpha = 1;
}

function paintMarks(context: Context, scene: Scene, plot: Box, token: Token) {
  const painted = new Set<number>();
  let chosen: Flag | undefined;
  const paintOne = (mark: Flag, { x, y, width, height }: Box) => {
    const colour = mark.failure ? FAILED_COLOUR : mark === chosen ? MARK_COLOUR : token("scope-ink");
    const { label } = mark;
    const [left, right] = [Math.max(x, -2), Math.min(x + width, plot.width + 2)];
    context.strokeStyle = context.fillStyle = colour;
    context.lineWidth = mark === chosen ? 2 : 1;
    context.setLineDash(mark.failure ? [4, 3] : []);
    if (scene.iq || mark === chosen || mark.failure) context.strokeRect(left, y, right - left, height);
    const labelWidth = right - left > 40 ? context.measureText(label).width + 10 : Number.POSITIVE_INFINITY;
    const fits = labelWidth <= right - left;
    const top = scene.iq ? Math.max(0, y - 14) : 0;
    if (!scene.iq) context.fillRect(left, top, Math.max(1.5, right - left - 1), STRIP - 5);
    else if (fits) context.fillRect(right - labelWidth, top, labelWidth, 14);
    context.fillStyle = token("scope");
    if (fits) context.fillText(label, (scene.iq ? right - labelWidth : left) + 5, top + (scene.iq ? 11 : 12.5));
  };
  for (const mark of scene.marks) {
    if (mark.end < scene.time[0] || mark.start > scene.time[1]) continue;
    const box = boxOf(mark, scene, plot);
    if (box.y + box.height < 0 || box.y > plot.y + plot.height) continue;
    // Thousands may share a pixel, and one of them says it all.
    const pixel = Math.round(box.x) * 4096 + Math.round(box.y / 4);
    if (mark === scene.selected) chosen = mark;
    else if (!painted.has(pixel)) paintOne(mark, box);
    painted.add(pixel);
  }
  if (chosen) paintOne(chosen, boxOf(chosen, scene, plot));
}

const decimalsFor = (step: number) => Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));

function paintTimeScale(context: Context, { time }: Scene, plot: Box, token: Token) {
  const { step, values } = ticks(time, plot.width / 90, true);
  for (const seconds of values) {
    const [x, label] = [Math.round(shareOf(time, seconds) * plot.width), clock(seconds, decimalsFor(step))];
    context.fillStyle = token("scope-grid");
    context.fillRect(x, plot.y, 1, HEIGHT);
    context.fillStyle = token("scope-ink");
    if (x + 5 + context.measureText(label).width < plot.width) context.fillText(label, x + 5, HEIGHT - 6);
  }
}

function paintFrequencyScale(context: Context, { band, iq, centreHz }: Scene, plot: Box, token: Token) {
  const origin = (iq && centreHz) || 0;
  const [unit, name] = origin ? [1e6, "MHz"] : [1e3, "kHz"];
  const { step, values } = ticks([origin + band[0], origin + band[1]], 6);
  for (const hertz of values) {
    const y = plot.y + (1 - shareOf(band, hertz - origin)) * plot.height;
    if (y < plot.y + 7 || y > plot.y + plot.height - 7) continue;
    const label = `${(hertz / unit).toFixed(decimalsFor(step / unit)).replace("-", "−")} ${name}`;
    context.fillStyle = "rgb(10 13 15 / 75%)";
    context.fillRect(0, y - 7, context.measureText(label).width + 12, 14);
    context.fillStyle = token("scope-ink");
    context.fillRect(0, Math.round(y), 4, 1);
    context.fillText(label, 8, y + 4);
  }
}
