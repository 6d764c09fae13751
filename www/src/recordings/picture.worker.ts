/** Makes the scope's pictures, and cuts stretches out of a recording. */
import { expose, transfer } from "comlink";
import type { Charset, Cut, Mode, Passband, SignalFile, Stretch, Viewer } from "#receiver";
import { loadReceiver } from "../wasm/receiver";
import type { Source } from "./decode.worker";
import { plainly } from "./demodulated";

/** By the id of its source. Only the recording that was last shown has one. */
const viewers = new Map<number, Viewer>();

async function viewerOf({ id, bytes, hints, trueRate }: Source) {
  const { Viewer } = await loadReceiver();
  const viewer = viewers.get(id) ?? new Viewer(bytes, hints, trueRate);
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
  async demodulated(source: Source, cut: Cut) {
    return plainly((await viewerOf(source)).demodulated(cut));
  },
  async save(source: Source, cut: Cut, form: SignalFile, name: string) {
    return new Blob((await viewerOf(source)).save(cut, form, name) as BlobPart[]);
  },
  async readAnyway(source: Source, cut: Cut, mode: Mode, charset: Charset) {
    return (await viewerOf(source)).readAnyway(cut, mode, charset);
  },
};

export type PictureCalls = typeof calls;

expose(calls);
