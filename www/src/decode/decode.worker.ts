/** Reads and decodes files, away from the page's thread. Every call is short, so that pictures get a turn between steps. */
import { expose, transfer } from "comlink";
import type { Charset, Example, Hints, Mark, Passband, Recording, Stretch } from "#receiver";
import { loadReceiver } from "../wasm/receiver";
import { readAhead, stopReading } from "./read-ahead";

/** All that is needed to open a recording, so that a new Worker can carry on where one has failed. */
export interface Source {
  id: number;
  bytes: Blob;
  hints: Hints;
}

/** Each step redraws the view, which makes garbage. This is still short enough that pages seem to come as found. */
const STEP_MS = 400;

const recordings = new Map<number, Recording>();

function close(id: number) {
  recordings.get(id)?.free();
  recordings.delete(id);
  stopReading(id);
}

async function opened({ id, bytes, hints }: Source, charset: Charset = "ascii") {
  const wasm = await loadReceiver();
  const recording = recordings.get(id) ?? new wasm.Recording(bytes, hints, charset);
  recordings.set(id, recording);
  return recording;
}

/** A recording may be closed, or its Worker replaced, between any two steps. */
function decoding(id: number) {
  const recording = recordings.get(id);
  if (!recording) throw new Error("decoding was interrupted");
  return recording;
}

const calls = {
  close,
  async open(source: Source, charset: Charset) {
    close(source.id);
    return (await opened(source, charset)).info();
  },
  async step({ id, bytes }: Source, stop: boolean) {
    if (stop) return decoding(id).stop();
    const deadline = performance.now() + STEP_MS;
    const part = async () => {
      const ahead = await readAhead(id, bytes, decoding(id).position());
      return decoding(id).step(deadline - performance.now(), ahead);
    };
    // A part ends with the bytes that were read ahead, which in wide IQ last a fraction of a step.
    let step = await part();
    while (!step.done && performance.now() < deadline) {
      const next = await part();
      step = { ...next, pages: step.pages.concat(next.pages), marks: step.marks.concat(next.marks) };
    }
    return step;
  },
  async burst(source: Source, mark: Mark) {
    return (await opened(source)).burst(mark);
  },
  async waveform(source: Source, stretch: Stretch) {
    const extremes = (await opened(source)).waveform(stretch);
    return transfer(extremes, [extremes.buffer]);
  },
  async spectrogram(source: Source, stretch: Stretch, band: Passband) {
    const levels = (await opened(source)).spectrogram(stretch, band);
    return transfer(levels, [levels.buffer]);
  },
  async example(example: Example) {
    return (await loadReceiver()).makeExample(example);
  },
};

export type Calls = typeof calls;

expose(calls);
