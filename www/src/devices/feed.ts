/**
 * The way from a source of samples to the decoder, each on a thread of its own. A message port queues without limit,
 * so the decoder acknowledges the blocks that it has finished and the source drops what would make the queue too long.
 */

/** How far the decoder may fall behind before samples are dropped. */
const MOST_QUEUED_SECONDS = 2;
/** Each acknowledgement wakes the source's thread, so one covers this much signal. */
const ACKNOWLEDGED_SECONDS = 0.25;

/** Unsigned 8-bit I, Q pairs about `centreHz`, or one channel of audio. */
export type Stream = { kind: "iq"; rate: number; centreHz: number } | { kind: "audio"; rate: number };

export type Samples = Uint8Array<ArrayBuffer> | Float32Array<ArrayBuffer>;

export interface Block {
  stream: Stream;
  samples: Samples;
  /** When the last sample arrived, in Unix milliseconds. */
  endedAt: number;
  /** How much was dropped just before this block because the queue was full. */
  droppedSeconds: number;
}

export function secondsOf(stream: Stream, values: number): number {
  return values / stream.rate / (stream.kind === "iq" ? 2 : 1);
}

/** The source's end. */
export class Feed {
  readonly #port: MessagePort;
  /** The length in seconds of each block that the decoder has not acknowledged. */
  readonly #queued: number[] = [];
  #droppedSeconds = 0;
  #continuous = false;

  constructor(port: MessagePort) {
    this.#port = port;
    port.onmessage = ({ data: blocks }: MessageEvent<number>) => this.#queued.splice(0, blocks);
  }

  /** Says that the next block, if any, does not follow on from the last. */
  interrupt(): void {
    if (this.#continuous) this.#port.postMessage(null);
    this.#continuous = false;
  }

  /** Hands `samples` over; the caller must not use them again. */
  send(stream: Stream, samples: Samples): void {
    const seconds = secondsOf(stream, samples.length);
    const backlog = this.#queued.reduce((sum, queued) => sum + queued, 0);
    // Once full, the queue drains completely: one long gap costs fewer pages than many short ones.
    if (backlog > (this.#droppedSeconds > 0 ? 0 : MOST_QUEUED_SECONDS)) {
      this.#droppedSeconds += seconds;
      this.interrupt();
      return;
    }
    const block: Block = { stream, samples, endedAt: Date.now(), droppedSeconds: this.#droppedSeconds };
    this.#port.postMessage(block, [samples.buffer]);
    this.#queued.push(seconds);
    this.#droppedSeconds = 0;
    this.#continuous = true;
  }
}

/** The decoder's end. */
export function drainFeed(port: MessagePort, take: (block: Block) => void, onBreak: () => void): void {
  let [blocks, seconds] = [0, 0];
  port.onmessage = ({ data }: MessageEvent<Block | null>) => {
    if (data) {
      blocks++;
      seconds += secondsOf(data.stream, data.samples.length);
      take(data);
    } else {
      onBreak();
    }
    // At a break the source may be waiting for the queue to drain.
    if (data && seconds < ACKNOWLEDGED_SECONDS) return;
    port.postMessage(blocks);
    [blocks, seconds] = [0, 0];
  };
}

/**
 * Frees a block's memory now. Chromium keeps a buffer that came in a message until a full collection, by when tens of
 * megabytes have gathered, and `ArrayBuffer.transfer` only delays that. An `AudioData` can own a buffer and be closed.
 */
export function release(data: ArrayBuffer): void {
  if (typeof AudioData === "undefined" || data.byteLength === 0) return;
  const oneSample = { format: "u8", sampleRate: 8000, numberOfChannels: 1, numberOfFrames: 1, timestamp: 0 } as const;
  new AudioData({ ...oneSample, data, transfer: [data] }).close();
}
