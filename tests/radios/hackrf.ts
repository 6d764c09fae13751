/** A HackRF as WebUSB shows it. It knows only what the requests told it. */
import { Device } from "./device";

const BUFFER_BYTES = 32_768;
const FILTERS_MHZ = [1.75, 2.5, 3.5, 5, 5.5, 6, 7, 8, 9, 10, 12, 14, 15, 20, 24, 28];
/** What must come between "off" and "transmit": rate, filter, frequency, gain, amplifier and antenna power. */
const ORDER = "6 7 16 21 17 23";
const HACKRF_ONE = 0x6089;
const AUDIO_RATE = 50_000;

export interface HackrfOptions {
  /** How fast its crystal runs. */
  ppm?: number;
  /** The version of its USB protocol. */
  protocol?: number;
  /** A `stuck` one refuses "off" while it transmits. */
  flaw?: "stuck";
  /** A Jawbreaker or a rad1o has another than the One's, and no antenna power. */
  productId?: number;
}

interface Write {
  bytes: Int8Array;
  /** The count of bytes written, up to its end. */
  end: number;
  resolve(result: object): void;
  reject(error: unknown): void;
}

export class SimulatedHackrf extends Device {
  readonly vendorId = 0x1d50;
  readonly productId;
  readonly productName = "HackRF One";
  readonly deviceVersionMajor;
  readonly deviceVersionMinor;
  readonly deviceVersionSubminor;
  configuration: { configurationValue: number } | null = null;
  opened = false;
  busy = false;
  readonly settings = { hz: 0, rate: 0, filterHz: 0, gainDb: 47, amplifier: true, antennaPower: true };
  /** While this is set, no write reaches it. */
  starved = false;
  readonly #options;
  #plugged = true;
  #claimed = false;
  #requests: number[] = [];
  gapLimit = 0;
  #pending: Write[] = [];
  #stream = { taken: [] as Int8Array[], written: 0, moved: 0, gaps: 0, gapBytes: 0 };

  constructor(options: HackrfOptions = {}) {
    super();
    this.#options = { ppm: 0, protocol: 0x0112, ...options };
    const { protocol } = this.#options;
    this.productId = options.productId ?? HACKRF_ONE;
    this.deviceVersionMajor = protocol >> 8;
    this.deviceVersionMinor = (protocol >> 4) & 15;
    this.deviceVersionSubminor = protocol & 15;
  }

  get released() {
    return !this.keyed;
  }

  async open() {
    this.opened = true;
  }

  async selectConfiguration(configurationValue: number) {
    this.configuration = { configurationValue };
  }

  async claimInterface() {
    if (!this.opened || !this.configuration) throw new DOMException("Not open or configured.", "InvalidStateError");
    if (this.busy) throw new DOMException("Unable to claim interface.", "NetworkError");
    this.#claimed = true;
  }

  /** Closing does not turn it off. */
  async close() {
    this.opened = this.#claimed = false;
    this.#cancel("AbortError");
  }

  async reset() {
    this.#expectReady();
    this.key(false);
  }

  /** It has a battery, as in a PortaPack, so it goes on. */
  /** Its power comes by the same cable. */
  unplug() {
    this.key(false);
    this.#plugged = false;
    this.#cancel("NetworkError");
  }

  plug() {
    this.#plugged = true;
  }

  #cancel(name: string) {
    for (const { reject } of this.#pending.splice(0)) reject(new DOMException("The transfer failed.", name));
  }

  #expectReady() {
    if (!this.#plugged) throw new DOMException("The device was disconnected.", "NotFoundError");
    if (!this.#claimed) throw new DOMException("The interface is not claimed.", "InvalidStateError");
  }

  #knows({ request, requestType, recipient }: USBControlTransferParameters) {
    this.#expectReady();
    if (requestType !== "vendor" || recipient !== "device") this.breaches.push("not a vendor's request to the device");
    if (ORDER.split(" ").includes(String(request))) {
      this.#requests.push(request);
      if (this.keyed) this.breaches.push(`request ${request} while transmitting`);
    }
    return this.#options.protocol >= (request === 61 ? 0x0112 : request > 40 ? 0x0106 : 0);
  }

  async controlTransferOut(setup: USBControlTransferParameters, data = new ArrayBuffer(0)) {
    const { request, value, index } = setup;
    const [view, wide] = [new DataView(data), value + index * 0x10000];
    if (!this.#knows(setup)) return { status: "stall" };
    if (request === 1 && value === 0 && this.keyed && this.#options.flaw) return { status: "stall" };
    if (request === 1) this.#setMode(value);
    else if (request === 6) this.settings.rate = view.getUint32(0, true) / view.getUint32(4, true);
    else if (request === 7) this.settings.filterHz = wide;
    else if (request === 16) this.settings.hz = view.getUint32(0, true) * 1e6 + view.getUint32(4, true);
    else if (request === 17) this.settings.amplifier = value === 1;
    else if (request === 23 && this.productId === HACKRF_ONE) this.settings.antennaPower = value === 1;
    else if (request === 42) this.gapLimit = wide;
    else return { status: "stall" };
    return { status: "ok" };
  }

  async controlTransferIn(setup: USBControlTransferParameters, length: number) {
    const { request, index } = setup;
    const data = new DataView(new ArrayBuffer(length));
    if (!this.#knows(setup)) return { status: "stall" };
    if (request === 15) return { status: "ok", data: new DataView(new TextEncoder().encode("2026.01.1").buffer) };
    if (request === 21) {
      data.setUint8(0, Number(index <= 47));
      this.settings.gainDb = index;
    } else if (request === 41) {
      data.setUint32(8, this.#stream.moved, true);
      data.setUint32(16, this.#stream.gaps, true);
    } else if (request === 61) data.setUint32(0, BUFFER_BYTES, true);
    else return { status: "stall" };
    return { status: "ok", data };
  }

  #setMode(mode: number) {
    if (mode === 2) {
      const { filterHz, rate } = this.settings;
      const widest = FILTERS_MHZ.findLast((mhz) => mhz * 1e6 <= 0.75 * rate) ?? 1.75;
      const order = this.productId === HACKRF_ONE ? ORDER : ORDER.replace(" 23", "");
      if (this.#requests.join(" ") !== order) this.breaches.push(`requests in the order ${this.#requests.join(" ")}`);
      if (filterHz !== widest * 1e6) this.breaches.push(`a filter of ${filterHz} Hz`);
      if (this.#pending.length > 0) this.breaches.push("writes left over from the last keying");
      this.#stream = { taken: [], written: 0, moved: 0, gaps: 0, gapBytes: 0 };
    }
    this.#requests = [];
    this.key(mode === 2);
  }

  async transferOut(endpoint: number, data: Uint8Array) {
    this.#expectReady();
    if (endpoint !== 2 || data.length % 512 !== 0) this.breaches.push(`${data.length} bytes to endpoint ${endpoint}`);
    if (!this.keyed) this.breaches.push("samples outside the transmit mode");
    if (this.takeFailure()) throw new DOMException("A transfer error has occurred.", "NetworkError");
    this.#stream.written += data.length;
    const write = { bytes: new Int8Array(data), end: this.#stream.written };
    return new Promise((resolve, reject) => this.#pending.push({ ...write, resolve, reject }));
  }

  /** A write completes when its last byte is in the buffer, and what is in there at "off" is lost. */
  override advance(seconds: number) {
    super.advance(seconds);
    const stream = this.#stream;
    // Past the limit no more samples move, but the carrier stays on.
    if (!this.keyed || stream.written === 0 || (this.gapLimit > 0 && stream.gapBytes >= this.gapLimit)) return;
    const due = 2 * Math.round(seconds * this.settings.rate);
    const reachable = this.starved ? stream.moved : (this.#pending.at(-1)?.end ?? stream.moved);
    // Time stands still just as the last write completes, so that a host that stops then loses the buffer.
    const last = reachable - BUFFER_BYTES;
    if (stream.moved < last) stream.moved = Math.min(stream.moved + due, last);
    else {
      if (stream.gapBytes === 0) stream.gaps++;
      [stream.moved, stream.gapBytes] = [this.starved ? stream.moved : stream.written, stream.gapBytes + due];
      return;
    }
    stream.gapBytes = 0;
    while ((this.#pending[0]?.end ?? Infinity) <= stream.moved + BUFFER_BYTES) {
      const { bytes, resolve } = this.#pending.shift() as Write;
      stream.taken.push(bytes);
      resolve({ status: "ok", bytesWritten: bytes.length });
    }
  }

  /** What an FM receiver on `hz` makes of the last keying: the deviation in hertz, and the strength of its end. */
  listen(hz: number) {
    const speed = 1 + this.#options.ppm * 1e-6;
    const rate = this.settings.rate * speed;
    const step = (2 * Math.PI * (this.settings.hz * speed - hz)) / rate;
    const span = Math.round(rate / AUDIO_RATE);
    const deviation: number[] = [];
    let [count, re, im, lastRe, lastIm] = [0, 0, 0, 0, 0];
    for (const bytes of this.#stream.taken) {
      for (let at = 0; at < bytes.length && 2 * count < this.#stream.moved; at += 2) {
        const [i, q] = [bytes[at] ?? 0, bytes[at + 1] ?? 0];
        const [cos, sin] = [Math.cos(step * count), Math.sin(step * count)];
        re += i * cos - q * sin;
        im += i * sin + q * cos;
        if (++count % span > 0) continue;
        const turn = Math.atan2(im * lastRe - re * lastIm, re * lastRe + im * lastIm);
        deviation.push(Math.round((turn * AUDIO_RATE) / (2 * Math.PI)));
        [lastRe, lastIm, re, im] = [re, im, 0, 0];
      }
    }
    return { rate: AUDIO_RATE, deviation, lastLevel: Math.hypot(lastRe, lastIm) / span };
  }
}
