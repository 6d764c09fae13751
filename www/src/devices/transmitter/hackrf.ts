// A HackRF. In its transmit mode it stays on whether or not it has samples, so the whole signal is made before keying.

import type { Keying } from "#receiver";
import { loadReceiver } from "../../wasm/receiver";
import { after, now, sleep, unlessAborted, within } from "../../workers/clock";
import { isNamed } from "../fault";
import {
  type DeviceSettings,
  type Host,
  type Pick,
  RadioFault,
  type Send,
  type Transmitter,
  UNPLUG_NEWS_SECONDS,
} from "./transmitter";

export const MOST_GAIN_DB = 47;

/** The One and the Pro. Only they have antenna power: the others stall its request. */
const HACKRF_ONE = 0x6089;
const [JAWBREAKER, RAD1O] = [0x604b, 0xcc15];
const FILTERS = [HACKRF_ONE, JAWBREAKER, RAD1O].map((productId) => ({ vendorId: 0x1d50, productId }));
const REQUEST = {
  mode: 1,
  sampleRate: 6,
  filter: 7,
  version: 15,
  frequency: 16,
  amplifier: 17,
  gain: 21,
  antennaPower: 23,
  streamState: 41,
  gapLimit: 42,
  bufferSize: 61,
};
/** The versions of its USB protocol that brought requests 41 and 42, and 61. */
const SINCE = { gaps: 0x0106, bufferSize: 0x0112 };
const MODE = { off: 0, transmit: 2 };
const ENDPOINT = 2;
const USUAL_BUFFER_BYTES = 32_768;
const WRITE_BYTES = 262_144;
/** A second of signal waits in the system, so that a busy page makes no gap. Linux allows four times as much. */
const WRITES_IN_FLIGHT = 16;
/** After a gap this long the device moves no more samples, so no torn page goes on. Its carrier stays on until "off". */
const GAP_LIMIT_SECONDS = 0.1;
const POLL_SECONDS = 0.1;
/** Making samples gives way to the rest of the page this often. */
const WORK_SECONDS = 0.1;
const CLOSE_SECONDS = 2;

type Request = keyof typeof REQUEST;

function littleEndian(...numbers: number[]) {
  const view = new DataView(new ArrayBuffer(4 * numbers.length));
  for (const [index, number] of numbers.entries()) view.setUint32(4 * index, number, true);
  return view.buffer;
}

class Hackrf implements Transmitter {
  name = "HackRF";
  readonly tunes = true;
  readonly #protocol: number;
  #bufferBytes = USUAL_BUFFER_BYTES;
  #writesInFlight = 0;
  /** From asking for the transmit mode until it has accepted "off". */
  #keyed = false;
  readonly #watch = (event: USBConnectionEvent) => event.device === this.device && this.onUnplugged();

  constructor(
    private readonly device: USBDevice,
    private readonly onUnplugged: () => void,
  ) {
    this.#protocol = (device.deviceVersionMajor << 8) | (device.deviceVersionMinor << 4) | device.deviceVersionSubminor;
    navigator.usb.addEventListener("disconnect", this.#watch);
  }

  /** A `value` of more than 16 bits runs on into the index. */
  async #set(name: Request, value: number, data?: ArrayBuffer) {
    const setup = { request: REQUEST[name], value: value & 0xffff, index: value >>> 16 };
    const { status } = await this.device.controlTransferOut(
      { requestType: "vendor", recipient: "device", ...setup },
      data,
    );
    if (status !== "ok") throw new RadioFault("refused", `it refused request ${setup.request} (${name})`);
  }

  async #get(name: Request, length: number, index = 0) {
    const setup = { request: REQUEST[name], value: 0, index };
    const { status, data } = await this.device.controlTransferIn(
      { requestType: "vendor", recipient: "device", ...setup },
      length,
    );
    if (status !== "ok" || !data) throw new RadioFault("refused", `it refused request ${setup.request} (${name})`);
    return data;
  }

  async #claim() {
    try {
      await this.device.open();
      if (this.device.configuration?.configurationValue !== 1) await this.device.selectConfiguration(1);
      await this.device.claimInterface(0);
    } catch (error) {
      throw new RadioFault(isNamed(error, "SecurityError") ? "usb-denied" : "usb-busy", error);
    }
  }

  async open() {
    await this.#claim();
    await this.#set("mode", MODE.off);
    const version = new TextDecoder().decode(await this.#get("version", 255)).replaceAll("\0", "");
    this.name = `${this.device.productName ?? this.name}, firmware ${version}`;
    // Asking also tells the firmware that we flush its buffer ourselves, so that it obeys "off" at once.
    if (this.#protocol >= SINCE.bufferSize) this.#bufferBytes = (await this.#get("bufferSize", 4)).getUint32(0, true);
  }

  async prepare(keying: Keying, hz: number, settings: DeviceSettings, abort: AbortSignal): Promise<Send> {
    const { hackrfTuning, HackrfSamples } = await loadReceiver();
    const tuning = hackrfTuning(hz, settings.ppm);
    const samples = new HackrfSamples(keying, tuning);
    const writes = await this.#writesOf((most) => samples.read(most), abort).finally(() => samples.free());
    const { centre_hz, rate, filter_hz } = tuning;
    const bytesASecond = 2 * rate;
    const steps = [
      () => this.#set("mode", MODE.off),
      () => this.#set("sampleRate", 0, littleEndian(rate, 1)),
      () => this.#set("filter", filter_hz),
      () => this.#set("frequency", 0, littleEndian(Math.floor(centre_hz / 1e6), centre_hz % 1e6)),
      () => this.#setGain(settings.gainDb),
      () => this.#set("amplifier", Number(settings.amplifier)),
      () => this.device.productId === HACKRF_ONE && this.#set("antennaPower", 0),
      () => this.#protocol >= SINCE.gaps && this.#set("gapLimit", GAP_LIMIT_SECONDS * bytesASecond),
    ];
    for (const step of steps) {
      abort.throwIfAborted();
      await step();
    }
    return async (onStart) => {
      abort.throwIfAborted();
      this.#keyed = true;
      await this.#set("mode", MODE.transmit);
      const [streaming, start] = [this.#stream(writes, abort), now()];
      onStart(() => now() - start);
      await streaming;
    };
  }

  async #setGain(decibels: number) {
    const accepted = (await this.#get("gain", 1, decibels)).getUint8(0);
    if (!accepted) throw new RadioFault("refused", `it refused a gain of ${decibels} dB`);
  }

  /** The signal in whole writes. Zeros follow it, to push its tail out of the device's buffer. */
  async #writesOf(read: (most: number) => Uint8Array, abort: AbortSignal) {
    const writes: Uint8Array<ArrayBuffer>[] = [];
    for (let [zeros, rested] = [0, now()]; zeros < this.#bufferBytes; ) {
      const [write, signal] = [new Uint8Array(WRITE_BYTES), read(WRITE_BYTES)];
      write.set(signal);
      writes.push(write);
      zeros += WRITE_BYTES - signal.length;
      if (now() - rested < WORK_SECONDS) continue;
      await sleep(0, abort);
      rested = now();
    }
    return writes;
  }

  async #stream(writes: Uint8Array<ArrayBuffer>[], abort: AbortSignal) {
    const waiting = writes.values();
    // The lanes share one iterator, and the system keeps writes in the order in which they were made.
    const lane = async () => {
      for (const write of waiting) {
        abort.throwIfAborted();
        this.#writesInFlight++;
        const { status } = await this.device.transferOut(ENDPOINT, write).finally(() => this.#writesInFlight--);
        if (status !== "ok") throw new RadioFault("refused", "it refused the samples");
      }
    };
    const written = Promise.all(Array.from({ length: WRITES_IN_FLIGHT }, lane)).then(() => true);
    const finished = unlessAborted(abort, written);
    for (let done = false; !done; ) {
      done = (await within(POLL_SECONDS, finished)) ?? false;
      await this.#checkForGaps(writes.length * WRITE_BYTES);
    }
  }

  async #checkForGaps(allBytes: number) {
    if (this.#protocol < SINCE.gaps) return;
    const state = await this.#get("streamState", 40);
    const [moved, gaps] = [state.getUint32(8, true), state.getUint32(16, true)];
    // Running out after the last of the zeros counts as a gap too.
    if (gaps > (moved >= allBytes ? 1 : 0)) throw new RadioFault("gap", "it ran out of samples");
  }

  async release() {
    await this.#set("mode", MODE.off);
    this.#keyed = false;
    if (this.#writesInFlight === 0) return;
    // Writes that are left would open the next keying, and only closing the device cancels them.
    await this.device.close();
    await this.#claim();
  }

  async close() {
    after(UNPLUG_NEWS_SECONDS, () => navigator.usb.removeEventListener("disconnect", this.#watch));
    const closed = async () => {
      // A reset of the bus turns it off too, where it no longer takes requests.
      if (this.#keyed) await within(CLOSE_SECONDS, this.device.reset()).catch(() => {});
      // The limit would outlast us, and end other programs' transmissions at their first gap.
      if (this.#protocol >= SINCE.gaps) await within(CLOSE_SECONDS, this.#set("gapLimit", 0)).catch(() => {});
      await this.device.close();
    };
    await within(3 * CLOSE_SECONDS, closed()).catch(() => {});
  }
}

async function open(device: USBDevice, { onUnplugged }: Host) {
  const hackrf = new Hackrf(device, onUnplugged);
  try {
    await hackrf.open();
    return hackrf;
  } catch (error) {
    await hackrf.close();
    throw error;
  }
}

export const pickHackrf: Pick = async () => {
  const device = await navigator.usb.requestDevice({ filters: FILTERS }).catch((error: unknown) => {
    throw isNamed(error, "NotFoundError") ? new RadioFault("picker-cancelled") : error;
  });
  return (host) => open(device, host);
};
