/** Gathers the audio thread's short quanta into blocks and feeds them straight to the decoder, past the page. */
import { Feed } from "../feed";

declare const sampleRate: number;
declare class AudioWorkletProcessor {}
declare function registerProcessor(name: string, processor: new (options: never) => unknown): void;

const BLOCK_SAMPLES = 2048;
/** The other channel takes over when it is this many times as strong. */
const SWITCH_POWER_RATIO = 4;

function power(samples: Float32Array): number {
  return samples.reduce((sum, sample) => sum + sample * sample, 0);
}

class Capture extends AudioWorkletProcessor {
  declare readonly port: MessagePort;
  readonly #channels = [new Float32Array(BLOCK_SAMPLES), new Float32Array(BLOCK_SAMPLES)] as const;
  #chosen: 0 | 1 = 0;
  #filled = 0;
  #feed: Feed | undefined;

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<MessagePort>) => {
      this.#feed = new Feed(data);
    };
  }

  process([input = []]: Float32Array[][]): boolean {
    const [left, right = left] = input;
    if (!left || !right) return true;
    this.#channels[0].set(left, this.#filled);
    this.#channels[1].set(right, this.#filled);
    this.#filled += left.length;
    if (this.#filled + left.length > BLOCK_SAMPLES) {
      this.#feed?.send({ kind: "audio", rate: sampleRate }, this.#stronger().slice(0, this.#filled));
      this.#filled = 0;
    }
    return true;
  }

  /** A cable may use either channel, or both in opposite phase, where mixing them would leave silence. */
  #stronger(): Float32Array<ArrayBuffer> {
    const other = this.#chosen === 0 ? 1 : 0;
    if (power(this.#channels[other]) > SWITCH_POWER_RATIO * power(this.#channels[this.#chosen])) this.#chosen = other;
    return this.#channels[this.#chosen];
  }
}

registerProcessor("capture", Capture);
