/** Reads and decodes files, away from the page's thread. Every call is short, so that none waits long for its turn. */
import { expose } from "comlink";
import type { Charset, Example, Hints, Mark, Recording } from "#receiver";
import { loadReceiver } from "../wasm/receiver";
import { ReadAhead } from "./read-ahead";

/** All that is needed to open a recording, so that a new Worker can carry on where one has failed. */
export interface Source {
  id: number;
  bytes: Blob;
  hints: Hints;
  /** The sample rate that the user has put in the place of the header's. */
  trueRate?: number;
  /** The recording's other half, such as a PortaPack's .TXT. What it says goes into `hints` when it is opened. */
  description?: File;
}

const recordings = new Map<number, Recording>();
const readAhead = new ReadAhead();

function close(id: number) {
  recordings.get(id)?.free();
  recordings.delete(id);
  readAhead.stop(id);
}

async function opened({ id, bytes, hints, trueRate }: Source, charset: Charset = "ascii") {
  const wasm = await loadReceiver();
  const recording = recordings.get(id) ?? new wasm.Recording(bytes, hints, charset, trueRate);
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
  async describe(hints: Hints, description: Blob) {
    return (await loadReceiver()).describedBy(hints, description);
  },
  async open(source: Source, charset: Charset) {
    close(source.id);
    return (await opened(source, charset)).info();
  },
  stop: ({ id }: Source) => decoding(id).stop(),
  async step({ id, bytes }: Source, milliseconds: number) {
    const deadline = performance.now() + milliseconds;
    const part = async () => {
      const ahead = await readAhead.from(id, bytes, decoding(id).position());
      return decoding(id).step(deadline - performance.now(), ahead);
    };
    // A part ends with the bytes that were read ahead, which in wide IQ last a fraction of a step.
    let step = await part();
    while (!step.done && performance.now() < deadline) {
      const next = await part();
      step = {
        ...next,
        pages: step.pages.concat(next.pages),
        marks: step.marks.concat(next.marks),
        failed: step.failed.concat(next.failed),
      };
    }
    return step;
  },
  async burst(source: Source, mark: Mark) {
    return (await opened(source)).burst(mark);
  },
  async example(example: Example) {
    return (await loadReceiver()).makeExample(example);
  },
};

export type DecoderCalls = typeof calls;

expose(calls);
