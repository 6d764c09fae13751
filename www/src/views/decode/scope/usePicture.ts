import type { Source } from "../../../recordings/decode.worker";
import { painter } from "../../../recordings/workers";
import { once } from "../../../state/once";
import { useLatest } from "../../../wasm/useLatest";
import type { Viewport } from "./viewport";

export type Display = "waveform" | "spectrogram" | "samples";

/** A picture, with the part of the recording that it shows. */
export type Picture = Viewport & { columns: number } & (
    | { display: "waveform"; extremes: Float32Array }
    | { display: "samples"; samples: Float32Array; rate: number; channels: number; carrierHz?: number }
    | { display: "spectrogram"; image: HTMLCanvasElement }
  );

interface Order extends Viewport {
  display: Display;
  iq: boolean;
  /** For samples of IQ, the carrier whose frequency they are. */
  carrierHz?: number;
  columns: number;
  rows: number;
}

/** What a carrier's filter holds back at the end. */
const FILTER_SECONDS = 0.001;

/** From the scope's dark glass through its trace's green to white, so that it reads by brightness alone. */
const SHADES = ["#0d1215", "#112730", "#14575a", "#2aa283", "#7fe6b4", "#f6ffe9"];

const palette = once(() => {
  const context = Object.assign(document.createElement("canvas"), { width: 256, height: 1 }).getContext("2d");
  if (!context) return new Uint32Array(256);
  const gradient = context.createLinearGradient(0, 0, 256, 0);
  for (const [index, shade] of SHADES.entries()) gradient.addColorStop(index / (SHADES.length - 1), shade);
  context.fillStyle = gradient;
  context.fillRect(0, 0, 256, 1);
  return new Uint32Array(context.getImageData(0, 0, 256, 1).data.buffer);
});

function shade(levels: Uint8Array, width: number, height: number) {
  const shades = palette();
  const pixels = new ImageData(width, height);
  const colours = new Uint32Array(pixels.data.buffer);
  for (let index = 0; index < levels.length; index++) colours[index] = shades[levels[index] ?? 0] ?? 0;
  const image = Object.assign(document.createElement("canvas"), { width, height });
  image.getContext("2d")?.putImageData(pixels, 0, 0);
  return image;
}

async function fetchPicture(source: Source, order: Order): Promise<Picture> {
  const { display, iq, carrierHz, time, band, columns, rows } = order;
  if (display === "samples") {
    const cut = { start: time[0], end: time[1] + FILTER_SECONDS, iq, carrier_hz: carrierHz };
    return {
      display,
      time,
      band,
      columns,
      carrierHz,
      ...(await painter.ask((calls) => calls.demodulated(source, cut))),
    };
  }
  const stretch = { start: time[0], end: time[1], columns };
  if (display === "waveform") {
    return { display, time, band, columns, extremes: await painter.ask((calls) => calls.waveform(source, stretch)) };
  }
  const levels = await painter.ask((calls) =>
    calls.spectrogram(source, stretch, { iq, low_hz: band[0], high_hz: band[1], rows }),
  );
  return { display, time, band, columns, image: shade(levels, columns, rows) };
}

/** A file that cannot be read gives no picture. The list of recordings says why, and its marks still show. */
export function usePicture(source: Source, order: Order | undefined) {
  return useLatest(JSON.stringify(order), order && (() => fetchPicture(source, order)));
}
