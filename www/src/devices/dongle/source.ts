import { DeviceError, type Fault, faultOf } from "../fault";
import { type Feed, type Stream, secondsOf } from "../feed";
import { Dongle, type DongleInfo } from "./dongle";
import { LossClock } from "./loss-clock";
import { type DongleIdentity, findDongle, isModel } from "./picker";
import type { Tuning } from "./tuning";

/** Short enough not to delay a page; with the reads that are kept pending, half a second of slack. */
const BLOCK_SECONDS = 0.032;
const PENDING_READS = 16;
const USB_PACKET_BYTES = 512;
/** A dongle that sends nothing for this long has stalled. */
const PATIENCE_MS = 3000;
/** Restarts in a row, with no steady reception between them, before giving up. */
const MOST_RESTARTS = 3;
const STEADY_SECONDS = 2;
/** The browser may fail a transfer a little before it knows that the device has gone. */
const SETTLE_MS = 300;

export type DongleReport =
  | { type: "opened"; info: DongleInfo }
  /** It may be tuned to half or twice the frequency. */
  | { type: "doubtful-octave" }
  | { type: "receiving" }
  | { type: "lost"; seconds: number }
  /** It stalled and is being started again. */
  | { type: "restarting" }
  /** No samples come until it is plugged in again or retuned. */
  | { type: "waiting"; fault: Fault }
  /** It could not be opened, and nothing more will be tried. */
  | { type: "failed"; fault: Fault };

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

function inTime<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new DeviceError("stalled", "No data arrived.")), PATIENCE_MS);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Keeps a dongle's samples flowing into a feed, through stalls, unplugging and changes of tuning. */
export class DongleSource {
  readonly #identity: DongleIdentity;
  readonly #feed: Feed;
  readonly #report: (report: DongleReport) => void;
  readonly #listening = new AbortController();
  #tuning: Tuning;
  #wanted: Tuning | undefined;
  #dongle: Dongle | undefined;
  /** Register writes must not interleave, so whatever touches the device waits its turn here. */
  #turn = Promise.resolve();
  /** Raised to end the running read loop. */
  #generation = 0;
  #restarts = 0;
  #everOpened = false;
  /** When the samples stopped by a fault, in Unix milliseconds. */
  #brokenAt: number | undefined;

  constructor(identity: DongleIdentity, tuning: Tuning, feed: Feed, report: (report: DongleReport) => void) {
    this.#identity = identity;
    this.#tuning = tuning;
    this.#feed = feed;
    this.#report = report;
    const onConnect = ({ device }: USBConnectionEvent) => {
      if (!isModel(device, identity)) return;
      this.#restarts = 0;
      this.#inTurn(async () => this.#dongle ?? this.#start());
    };
    navigator.usb.addEventListener("connect", onConnect, { signal: this.#listening.signal });
    this.#inTurn(() => this.#start());
  }

  retune(tuning: Tuning): void {
    this.#wanted = tuning;
    this.#inTurn(async () => {
      // A dragged slider asks faster than the dongle answers.
      if (tuning !== this.#wanted) return;
      const before = this.#tuning;
      this.#tuning = tuning;
      const sameBand = (["frequencyHz", "sampleRate", "ppm"] as const).every((key) => before[key] === tuning[key]);
      return sameBand && this.#dongle ? this.#dongle.adjust(tuning) : this.#start();
    });
  }

  async stop(): Promise<void> {
    this.#listening.abort();
    await this.#turn;
    await this.#close();
  }

  #inTurn(work: () => Promise<unknown>): void {
    this.#turn = this.#turn.then(async () => {
      if (!this.#listening.signal.aborted) await work().catch((error: unknown) => this.#recover(error));
    });
  }

  /** Opens afresh even to retune: closing is the only way to cancel pending reads, which hold the old band. */
  async #start(): Promise<void> {
    await this.#close();
    const device = await findDongle(this.#identity);
    if (!device) throw new DeviceError("unplugged");
    const dongle = await Dongle.open(device);
    this.#dongle = dongle;
    this.#everOpened = true;
    this.#report({ type: "opened", info: dongle.info });

    const { centreHz, doubtfulOctave } = await dongle.tune(this.#tuning);
    const stream: Stream = { kind: "iq", rate: this.#tuning.sampleRate, centreHz };
    if (doubtfulOctave) this.#report({ type: "doubtful-octave" });
    const generation = this.#generation;
    this.#pump(dongle, stream, generation).catch((error: unknown) =>
      this.#inTurn(async () => {
        if (generation === this.#generation) throw error;
      }),
    );
  }

  async #pump(dongle: Dongle, stream: Stream, generation: number): Promise<void> {
    const bytes = Math.round((2 * stream.rate * BLOCK_SECONDS) / USB_PACKET_BYTES) * USB_PACKET_BYTES;
    const read = () => {
      const block = dongle.read(bytes);
      // The first failure ends the loop, and nobody awaits the reads behind it.
      block.catch(() => {});
      return block;
    };
    const pending = Array.from({ length: PENDING_READS }, read);
    const clock = new LossClock();
    let heardSeconds = 0;

    for (let next = pending.shift(); next; next = pending.shift()) {
      const samples = await inTime(next);
      if (generation !== this.#generation) return;
      pending.push(read());
      if (heardSeconds === 0) this.#resumed();
      const seconds = secondsOf(stream, samples.length);
      heardSeconds += seconds;
      if (heardSeconds > STEADY_SECONDS) this.#restarts = 0;
      const lost = clock.count(seconds, Date.now() / 1000);
      if (lost > 0) this.#report({ type: "lost", seconds: lost });
      this.#feed.send(stream, samples);
    }
  }

  #resumed(): void {
    if (this.#brokenAt !== undefined) this.#report({ type: "lost", seconds: (Date.now() - this.#brokenAt) / 1000 });
    this.#brokenAt = undefined;
    this.#report({ type: "receiving" });
  }

  async #recover(error: unknown): Promise<void> {
    const fault = faultOf(error);
    if (this.#everOpened && fault.kind !== "no-lock") this.#brokenAt ??= Date.now();
    await this.#close();
    await sleep(SETTLE_MS);

    if (!(await findDongle(this.#identity))) {
      this.#report({ type: "waiting", fault: { kind: "unplugged" } });
    } else if (!this.#everOpened) {
      this.#report({ type: "failed", fault });
    } else if (fault.kind === "no-lock") {
      this.#report({ type: "waiting", fault });
    } else if (this.#restarts++ < MOST_RESTARTS) {
      // Just after plugging in, the system may not have let go of the dongle yet. That is no stall.
      if (fault.kind === "stalled" || fault.kind === "unexpected") this.#report({ type: "restarting" });
      this.#inTurn(async () => this.#dongle ?? this.#start());
    } else {
      this.#report({ type: "waiting", fault: fault.kind === "unexpected" ? { ...fault, kind: "stalled" } : fault });
    }
  }

  async #close(): Promise<void> {
    this.#generation++;
    this.#feed.interrupt();
    const closing = this.#dongle?.close();
    this.#dongle = undefined;
    if (closing) await inTime(closing).catch(() => {});
  }
}
