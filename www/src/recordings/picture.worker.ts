/** Makes the scope's pictures. */
import { expose, transfer } from "comlink";
import type { Passband, Stretch, Viewer } from "#receiver";
import { loadReceiver } from "../wasm/receiver";
import type { Source } from "./decode.worker";

/** By the id of its source. Only the recording that was last shown has one. */
const viewers = new Map<number, Viewer>();

async function viewerOf({ id, bytes, hints }: Source) {
  const { Viewer } = await loadReceiver();
  const viewer = viewers.get(id) ?? new Viewer(bytes, hints);
  for (const other of viewers.values()) if (other !== viewer) other.free();
  viewers.clear();
  viewers.set(id, viewer);
  return viewer;
}

const calls = {
  async waveform(source: Source, stretch: Stretch) {
    const extremes = (await viewerOf(source)).waveform(stretch);
    return transfer(extremes, [extremes.buffer]);
  },
  async spectrogram(source: Source, stretch: Stretch, band: Passband) {
    const levels = (await viewerOf(source)).spectrogram(stretch, band);
    return transfer(levels, [levels.buffer]);
  },
};

export type PictureCalls = typeof calls;

expose(calls);
