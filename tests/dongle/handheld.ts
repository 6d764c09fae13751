/** A voice radio that the page's sound is played into. It runs in the browser, and in Node. */
import { DEVIATION_RATE, type Handheld } from "./scenario";

const LIMIT_HZ = 5000;
const CHANNEL = "sound for the simulated handheld";

/** Runs a first-order filter over the samples: a low-pass, or with `keepsTreble` a high-pass. */
function filtered(samples: number[], cornerHz: number, keepsTreble: boolean) {
  const share = 1 - Math.exp((-2 * Math.PI * cornerHz) / DEVIATION_RATE);
  let bass = 0;
  return samples.map((sample) => {
    bass += share * (sample - bass);
    return keepsTreble ? sample - bass : bass;
  });
}

/** Hz above the carrier, at `DEVIATION_RATE`. */
export function deviationOf({ input, fullScaleHz }: Handheld, sound: ArrayLike<number>, rate: number) {
  const played = Array.from({ length: Math.floor((sound.length * DEVIATION_RATE) / rate) }, (_, tick) => {
    const place = (tick * rate) / DEVIATION_RATE;
    const [before = 0, after = 0] = [sound[Math.floor(place)], sound[Math.floor(place) + 1]];
    return fullScaleHz * (before + (place % 1) * (after - before));
  });
  if (input === "data") return played;
  // Two bass cuts, and then the pre-emphasis, which is a third.
  const speech = [300, 300, 3000].reduce((samples, cornerHz) => filtered(samples, cornerHz, true), played);
  const limited = speech.map((hz) => Math.max(-LIMIT_HZ, Math.min(LIMIT_HZ, hz)));
  return filtered(limited, 3500, false);
}

/** In the page, works out the deviation of every sound that is played. In the Worker, hands that to `key`. */
export function wire(handheld: Handheld, key: (deviation: Int16Array<ArrayBuffer>) => void) {
  const cable = new BroadcastChannel(CHANNEL);
  if (typeof AudioBufferSourceNode === "undefined") {
    cable.onmessage = ({ data }) => key(data);
    return;
  }
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (when) {
    if (this.buffer)
      cable.postMessage(Int16Array.from(deviationOf(handheld, this.buffer.getChannelData(0), this.buffer.sampleRate)));
    start.call(this, when);
  };
}
