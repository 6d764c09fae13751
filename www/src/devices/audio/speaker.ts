import { audibleContext } from "./session";

/** Enough to ride out the unevenness of arriving blocks. */
const LEAD_SECONDS = 0.15;
const MOST_LEAD_SECONDS = 0.6;
const VOLUME = 0.25;

/** Plays blocks of audio as they arrive, one after another. Make it during a click. */
export class Speaker {
  readonly #context = audibleContext();
  readonly #volume = new GainNode(this.#context, { gain: VOLUME });
  #nextStart = 0;

  constructor() {
    this.#volume.connect(this.#context.destination);
  }

  play(samples: Float32Array<ArrayBuffer>, sampleRate: number): void {
    const now = this.#context.currentTime;
    if (samples.length === 0 || this.#nextStart > now + MOST_LEAD_SECONDS) return;
    if (this.#nextStart <= now) this.#nextStart = now + LEAD_SECONDS;
    const buffer = new AudioBuffer({ length: samples.length, sampleRate });
    buffer.copyToChannel(samples, 0);
    const node = new AudioBufferSourceNode(this.#context, { buffer });
    node.connect(this.#volume);
    node.start(this.#nextStart);
    this.#nextStart += buffer.duration;
  }

  close(): void {
    void this.#context.close();
  }
}
