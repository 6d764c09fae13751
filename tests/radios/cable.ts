/** A radio on a keying cable. It notes when it was keyed, and what was played, by the page's audio clock. */
import { Device } from "./device";
import type { SerialDevice } from "./port";

export interface CableOptions {
  cable?: "digirig" | "aioc";
}

/** A sound card as slow as a wireless one. */
const OUTPUT_LATENCY = 0.4;

export class SimulatedCable extends Device implements SerialDevice {
  readonly events: { what: "keyed" | "first sample" | "last sample" | "released"; at: number }[] = [];
  /** Whether the audio clock stands still. */
  held = false;
  /** Whether the real sound card is starting, which takes as long as the machine's load makes it. */
  waking = false;
  readonly #lines = { dataTerminalReady: false, requestToSend: false };
  readonly #cable;
  #audio: BaseAudioContext | undefined;

  constructor({ cable = "digirig" }: CableOptions = {}) {
    super();
    this.#cable = cable;
    this.#watchAudio();
  }

  get released() {
    return !this.keyed;
  }

  setLines(lines: SerialOutputSignals) {
    // The system asserts both lines together. In any other call, RTS may change first.
    if (lines.dataTerminalReady && lines.requestToSend) Object.assign(this.#lines, lines);
    for (const line of ["requestToSend", "dataTerminalReady"] as const) {
      this.#lines[line] = lines[line] ?? this.#lines[line];
      const { requestToSend, dataTerminalReady } = this.#lines;
      const on = this.#cable === "aioc" ? dataTerminalReady && !requestToSend : requestToSend;
      if (this.#audio && on !== this.keyed) {
        this.events.push({ what: on ? "keyed" : "released", at: this.#audio.currentTime });
      }
      this.key(on);
    }
  }

  override advance(seconds: number) {
    super.advance(seconds);
    if (this.takeFailure() && this.#audio instanceof AudioContext) void this.#audio.suspend();
  }

  #watchAudio() {
    const cable = this;
    const { resume } = AudioContext.prototype;
    AudioContext.prototype.resume = function () {
      cable.#audio = this;
      cable.waking = true;
      return resume.call(this).finally(() => {
        cable.waking = false;
      });
    };
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when = 0) {
      const last = when + (this.buffer?.duration ?? 0) + OUTPUT_LATENCY;
      cable.events.push({ what: "first sample", at: when }, { what: "last sample", at: last });
      start.call(this, when);
    };
    Object.defineProperty(AudioContext.prototype, "outputLatency", { get: () => OUTPUT_LATENCY });
    const clock = Object.getOwnPropertyDescriptor(BaseAudioContext.prototype, "currentTime");
    let time = 0;
    Object.defineProperty(BaseAudioContext.prototype, "currentTime", {
      get() {
        if (!(cable.held && cable.keyed)) time = clock?.get?.call(this);
        return time;
      },
    });
  }
}
