import { type Carrier, DEVIATION_RATE, KEYED_OFF } from "./scenario";

const TABLE_BITS = 12;
const NOISE_STEPS = 3;
/** An amplitude that is well above the noise even at the lowest gain. */
const CLOSE_BY = 1500;
const NOISE_LENGTH = 1 << 20;
/** A real dongle's converters are never quite centred, which shows as a spike in the middle of the band. */
const ZERO_LEVEL = 127.5 + 0.9;

/** Cosine and sine, interleaved. */
const CIRCLE = Float32Array.from({ length: 2 << TABLE_BITS }, (_, index) =>
  (index & 1 ? Math.sin : Math.cos)((2 * Math.PI * (index >> 1)) / 2 ** TABLE_BITS),
);

interface Band {
  centreHz: number;
  sampleRate: number;
  gain: number;
  /** What lies above the middle comes out below it. */
  mirrored: boolean;
  /** Only noise comes out. */
  deaf: boolean;
}

async function unpacked(base64: string): Promise<Int16Array<ArrayBuffer>> {
  const packed = new Response(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
  return new Int16Array(await new Response(packed.body?.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
}

/** Transmitters at absolute frequencies, and what a dongle tuned to some band hears of them. */
export class Air {
  /** Settles when the transmitters can be heard. */
  readonly ready: Promise<unknown>;
  readonly #carriers;
  readonly #noise = new Float32Array(NOISE_LENGTH);
  #sum = new Float32Array();
  #seed = 1;
  #heardSeconds = 0;

  /** Each carrier's `deviation` is base64 of its gzipped values. */
  constructor(carriers: Carrier[]) {
    this.#carriers = carriers.map((carrier) => ({
      ...carrier,
      deviation: new Int16Array(),
      /** In 2^-32 of a turn, carried from block to block. */
      phase: 0,
      /** For one that sends only once, the tick at which it began. */
      from: undefined as number | undefined,
    }));
    this.ready = Promise.all(
      this.#carriers.map(async (carrier, index) => {
        carrier.deviation = await unpacked(carriers[index]?.deviation ?? "");
      }),
    );
    for (let index = 0; index < NOISE_LENGTH; index++) {
      const gaussian = Math.sqrt(-2 * Math.log(this.#random())) * Math.cos(2 * Math.PI * this.#random());
      this.#noise[index] = ZERO_LEVEL + NOISE_STEPS * gaussian;
    }
  }

  /** A transmitter close by is keyed now, for this one stretch of modulation. */
  sendOnce(frequencyHz: number, deviation: Int16Array<ArrayBuffer>): void {
    const from = Math.ceil(this.#heardSeconds * DEVIATION_RATE);
    this.#carriers.push({ frequencyHz, amplitude: CLOSE_BY, deviation, phase: 0, from });
  }

  /** `bytes` of unsigned I, Q, starting `seconds` after the transmitters were switched on. */
  hear(band: Band, seconds: number, bytes: number): ArrayBuffer {
    if (this.#sum.length !== bytes) this.#sum = new Float32Array(bytes);
    const sum = this.#sum;
    this.#heardSeconds = seconds + bytes / 2 / band.sampleRate;
    const noiseStart = Math.floor(this.#random() * (NOISE_LENGTH - bytes));
    sum.set(this.#noise.subarray(noiseStart, noiseStart + bytes));

    for (const carrier of this.#carriers) {
      const offsetHz = carrier.frequencyHz - band.centreHz;
      if (band.deaf || Math.abs(offsetHz) > band.sampleRate / 2) continue;
      const amplitude = carrier.amplitude * band.gain;
      const turn = band.mirrored ? -(2 ** 32) : 2 ** 32;
      let phase = carrier.phase;
      for (let at = 0, tick = Math.floor(seconds * DEVIATION_RATE); at < bytes; tick++) {
        const end = Math.min(bytes, 2 * Math.round(((tick + 1) / DEVIATION_RATE - seconds) * band.sampleRate));
        const place = carrier.from === undefined ? tick % carrier.deviation.length : tick - carrier.from;
        const deviation = carrier.deviation[place] ?? KEYED_OFF;
        if (deviation === KEYED_OFF) at = end;
        const step = (((offsetHz + deviation) / band.sampleRate) * turn) | 0;
        for (; at < end; at += 2) {
          phase = (phase + step) | 0;
          const point = (phase >>> (32 - TABLE_BITS)) << 1;
          sum[at] = (sum[at] as number) + amplitude * (CIRCLE[point] as number);
          sum[at + 1] = (sum[at + 1] as number) + amplitude * (CIRCLE[point + 1] as number);
        }
      }
      carrier.phase = phase;
    }
    return new Uint8ClampedArray(sum).buffer;
  }

  #random(): number {
    this.#seed = (this.#seed * 48271) % 0x7fffffff;
    return this.#seed / 0x7fffffff;
  }
}
