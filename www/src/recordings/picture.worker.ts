/** Makes the scope's pictures. */
import { expose, transfer } from "comlink";
import type { Passband, Stretch, Viewer } from "#receiver";
import { loadReceiver } from "../wasm/receiver";
import type { Source } from "./decode.worker";

let shown: { id: number; viewer: Viewer } | undefined;

async function viewerOf({ id, bytes, hints }: Source) {
  const { Viewer } = await loadReceiver();
  if (shown?.id !== id) {
    const viewer = new Viewer(bytes, hints);
    shown?.viewer.free();
    shown = { id, viewer };
  }
  return shown.viewer;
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
