import type { Air } from "./air";
import { Chips } from "./chips";
import { BOARDS, type Scenario } from "./scenario";

/** `silence` is a read that never ends. */
export type ReadFault = "stall" | "babble" | "silence";

/** What outlasts an unplugging. Tests set the faults and read the counts. */
export interface Bench {
  air: Air;
  /** When the transmitters were switched on, which is at the first read, in Unix milliseconds. */
  onAirAt?: number;
  /** Spoils the next reads, one each; the stream stays broken until the device is closed. */
  readFaults: ReadFault[];
  /** Signal that was thrown away because no read was pending. */
  overflowSeconds: number;
  deliveredSeconds: number;
  /** Whether the scenario's `silentAfterSeconds` has come. */
  fellSilent?: boolean;
  /** How long each block of samples took to make, where a benchmark asks for that by setting a list. */
  workMs?: number[];
}

interface Read {
  bytes: number;
  askedAt: number;
  resolve(result: { status: string; data?: DataView }): void;
  reject(error: DOMException): void;
}

/** What the chip's own buffer holds while no read is pending. */
const FIFO_MS = 2;
const now = () => performance.timeOrigin + performance.now();

/** As much of `USBDevice` as a dongle needs, with the browser's own errors. */
export class SimulatedDevice {
  readonly serialNumber = "00000001";
  readonly configuration = { configurationValue: 1 };
  readonly chips: Chips;
  readonly #scenario: Scenario;
  readonly #bench: Bench;
  opened = false;
  claimed = false;
  #plugged = true;
  #halted = false;
  #reads: Read[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The moment of the next sample to be delivered. */
  #streamAt: number | undefined;

  constructor(scenario: Scenario, bench: Bench) {
    Object.assign(this, BOARDS[scenario.board].usb);
    this.chips = new Chips(scenario);
    this.#scenario = scenario;
    this.#bench = bench;
  }

  unplug(): void {
    this.#plugged = false;
    this.#abortReads(new DOMException("A transfer error has occurred.", "NetworkError"));
  }

  async open() {
    await this.#bench.air.ready;
    this.#require();
    if (this.#scenario.fault === "access-denied") throw new DOMException("Access denied.", "SecurityError");
    this.opened = true;
  }

  async close() {
    this.#require();
    this.opened = this.claimed = false;
    this.#abortReads(new DOMException("The transfer was cancelled.", "AbortError"));
  }

  async claimInterface() {
    this.#require(this.opened);
    if (this.#scenario.fault === "claimed-elsewhere") {
      throw new DOMException("Unable to claim interface.", "NetworkError");
    }
    this.claimed = true;
  }

  async releaseInterface() {
    this.#require(this.opened);
    this.claimed = false;
  }

  async clearHalt() {
    this.#require(this.claimed);
    this.#halted = false;
  }

  async controlTransferOut({ index, value }: USBControlTransferParameters, data: ArrayBuffer) {
    this.#require(this.opened);
    return { status: this.chips.write(index, value, new Uint8Array(data)) ? "ok" : "stall" };
  }

  async controlTransferIn({ index, value }: USBControlTransferParameters, length: number) {
    this.#require(this.opened);
    const answer = this.chips.read(index, value);
    if (!answer) return { status: "stall" };
    return { status: "ok", data: new DataView(Uint8Array.from({ length }, (_, at) => answer[at] ?? 0).buffer) };
  }

  async transferIn(endpoint: number, bytes: number) {
    this.#require(this.claimed && endpoint === 1);
    if (this.#halted) return { status: "stall" };
    if (bytes % 512 !== 0) return { status: "babble" };
    return new Promise((resolve, reject) => {
      this.#reads.push({ bytes, askedAt: now(), resolve, reject });
      if (this.#reads.length === 1) this.#schedule();
    });
  }

  #require(ready = true): void {
    if (!this.#plugged) throw new DOMException("The device was disconnected.", "NotFoundError");
    if (!ready) throw new DOMException("The device must be opened and claimed first.", "InvalidStateError");
  }

  /** Completes the oldest read when its last sample is due, in real time. */
  #schedule(): void {
    const [read] = this.#reads;
    if (!read || !this.chips.streaming) return;
    this.#bench.onAirAt ??= read.askedAt;
    let start = this.#streamAt ?? read.askedAt;
    if (read.askedAt > start + FIFO_MS) {
      this.#bench.overflowSeconds += (read.askedAt - start) / 1000;
      start = read.askedAt;
    }
    const seconds = read.bytes / 2 / this.chips.sampleRate;
    const airSeconds = (start - this.#bench.onAirAt) / 1000;
    const end = start + 1000 * seconds;
    this.#streamAt = end;
    this.#timer = setTimeout(() => this.#complete(read, airSeconds, seconds), Math.ceil(end - now()));
  }

  #complete(read: Read, airSeconds: number, seconds: number): void {
    if (!this.#bench.fellSilent && airSeconds >= (this.#scenario.silentAfterSeconds ?? Number.POSITIVE_INFINITY)) {
      this.#bench.fellSilent = true;
      return;
    }
    const fault = this.#bench.readFaults.shift();
    if (fault) {
      this.#halted = fault === "stall";
      if (fault !== "silence") read.resolve({ status: fault });
      return;
    }
    const began = now();
    const { centreHz, sampleRate, gain, mirrored, locked, antennaConnected } = this.chips;
    const band = { centreHz, sampleRate, gain, mirrored, deaf: !locked || !antennaConnected };
    const samples = this.#bench.air.hear(band, airSeconds, read.bytes);
    this.#bench.workMs?.push(now() - began);
    this.#bench.deliveredSeconds += seconds;
    this.#reads.shift();
    read.resolve({ status: "ok", data: new DataView(samples) });
    this.#schedule();
  }

  #abortReads(error: DOMException): void {
    clearTimeout(this.#timer);
    this.#streamAt = undefined;
    for (const read of this.#reads.splice(0)) read.reject(error);
  }
}
