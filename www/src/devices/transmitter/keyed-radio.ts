// A radio whose audio comes from the sound card, and whose PTT is a serial port's RTS or DTR.

import { renderSignal } from "#core";
import type { Keying } from "#receiver";
import { sleep, within } from "../../workers/clock";
import { pickPort, SerialLink } from "./serial";
import { type DeviceSettings, type Host, type Pick, RadioFault, type Send, type Transmitter } from "./transmitter";

/** No byte is sent, so any speed will do. */
const SPEED = 9600;
/** From keying to the first sample: time for the radio to reach its power. The lead-in adds to it. */
const KEY_UP_SECONDS = 0.25;
/** From the last sample to releasing, beyond the delay that the sound card owns up to. */
const HANG_SECONDS = 0.15;
const WAKE_SECONDS = 5;

class KeyedRadio implements Transmitter {
  readonly tunes = false;
  #line: DeviceSettings["line"] = "requestToSend";
  #source: AudioBufferSourceNode | undefined;

  constructor(
    private readonly port: SerialPort,
    private readonly link: SerialLink,
    private readonly audioContext: () => AudioContext,
  ) {}

  async prepare(keying: Keying, _: number, { line }: DeviceSettings, abort: AbortSignal): Promise<Send> {
    this.#line = line;
    const audio = this.audioContext();
    const buffer = renderSignal(keying.programme, { ...keying.options, rate: audio.sampleRate });
    await within(WAKE_SECONDS, audio.resume());
    const expectSound = () => {
      abort.throwIfAborted();
      if (audio.state !== "running") throw new RadioFault("no-sound");
    };
    return async (onStart) => {
      expectSound();
      await this.port.setSignals({ [line]: true });
      expectSound();
      this.#source = new AudioBufferSourceNode(audio, { buffer });
      this.#source.connect(audio.destination);
      // Between two samples, the browser would interpolate all of them.
      const start = Math.ceil((audio.currentTime + KEY_UP_SECONDS) * audio.sampleRate) / audio.sampleRate;
      this.#source.start(start);
      const elapsed = () => audio.currentTime - audio.baseLatency - (audio.outputLatency || 0) - start;
      onStart(elapsed);
      while (elapsed() < buffer.duration + HANG_SECONDS) {
        await sleep(0);
        expectSound();
      }
    };
  }

  async release() {
    const released = this.port.setSignals({ [this.#line]: false });
    this.#source?.stop();
    this.#source?.disconnect();
    this.#source = undefined;
    await released;
  }

  close() {
    return this.link.close();
  }
}

async function open(port: SerialPort, { onUnplugged }: Host, audioContext: () => AudioContext) {
  const link = await SerialLink.open(port, SPEED, onUnplugged);
  try {
    // An AIOC keys on DTR without RTS, so clearing RTS first, or in the same call, could key it.
    await port.setSignals({ dataTerminalReady: false });
    await port.setSignals({ requestToSend: false });
  } catch (error) {
    await link.close();
    throw new RadioFault("not-released", error);
  }
  return new KeyedRadio(port, link, audioContext);
}

export function keyedRadioPicker(audioContext: () => AudioContext): Pick {
  return async () => {
    const port = await pickPort();
    return (host) => open(port, host, audioContext);
  };
}
