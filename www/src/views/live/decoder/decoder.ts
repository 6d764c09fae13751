import { transfer } from "comlink";
import type { Burst, Charset, Diagnosis, InputLevel, Mode, Monitor, Reception, SignalFile } from "#receiver";
import { type Block, drainFeed, release, type Stream, secondsOf } from "../../../devices/feed";
import { sameChannel } from "../../../pages/row";
import { plainly } from "../../../recordings/demodulated";
import { errorText } from "../../../ui/errorText";
import type { Source } from "../source";
import { type Canvases, Screen, type ScreenSize } from "./screen";

/**
 * At least: a row takes a whole number of blocks, so that the waterfall moves evenly. Pages and readings wait for the
 * next row, since each report costs the page a frame, and a frame costs much the same however little has changed.
 */
const ROW_SECONDS = 0.12;
/** Pages in this mode do not wait: the words after them have taken a quarter of a second already. */
const SLOWEST: Mode = "pocsag512";
/** A reading goes with the first pages that come after the `least` time, or else by itself after the `most`. */
const READING_SECONDS = { least: 0.3, most: 0.45 };
/** After this long without samples, the pages that the receiver holds back for more are taken from it. */
const PAUSE_MS = 500;
/** A run's diagnosis is given once it is this long: before that, a page may well be on its way. */
const DIAGNOSED_SECONDS = 5;

export interface Heard {
  reception: Reception;
  /** In Unix milliseconds. */
  receivedAt: number;
}

/** A carrier on which paging has been heard. */
export interface Station {
  hz: number;
  mode: Mode;
  onAir: boolean;
  /** Over the noise, at the height of its last transmission. */
  levelDb: number;
}

export interface Reading {
  stream: Stream;
  level: InputLevel;
  /** Lowest frequency first. */
  stations: Station[];
  /** The carriers that are on the air and have shown no sync. */
  unreadHz: number[];
  /** What the samples hold, while they have given no page. */
  diagnosis: Diagnosis | undefined;
  keptSeconds: number;
  /** All the signal that this decoder has been given. */
  heardSeconds: number;
}

export type DecoderReport =
  | { type: "pages"; source: Source; pages: Heard[] }
  | { type: "reading"; reading: Reading }
  | { type: "sound"; samples: Float32Array<ArrayBuffer>; rate: number }
  | { type: "dropped"; seconds: number }
  | { type: "alive" }
  | { type: "crashed"; detail: string };

/** Turns a feed of samples into pages, pictures and sound. The samples pace it, so it needs no frames. */
export class Decoder {
  readonly #monitor: Monitor;
  readonly #report: (report: DecoderReport) => unknown;
  #feed: { port: MessagePort; source: Source } | undefined;
  #charset: Charset = "ascii";
  #screen: Screen | undefined;
  #listeningHz: number | undefined;
  #stations: Station[] = [];
  #latest: Block | undefined;
  /** The length of the present run of unbroken samples; none between runs. */
  #runSeconds: number | undefined;
  #pause: ReturnType<typeof setTimeout> | undefined;
  /** The pages that wait for the next row. */
  #held: Heard[] = [];
  #heardSeconds = 0;
  #blocks = 0;
  /** The value of `#heardSeconds` at the last reading. */
  #readAt = Number.NEGATIVE_INFINITY;

  constructor(monitor: Monitor, report: (report: DecoderReport) => unknown) {
    this.#monitor = monitor;
    this.#report = report;
  }

  connect(port: MessagePort, source: Source): void {
    void this.disconnect();
    this.#feed = { port, source };
    this.#stations = [];
    drainFeed(
      port,
      (block) => this.#guarded(() => this.#take(block)),
      () => this.#guarded(() => this.#endRun()),
    );
  }

  /** Settles when the page has the last pages: reports go by another port, so the answer could overtake them. */
  async disconnect(): Promise<void> {
    this.#guarded(() => this.#endRun());
    this.#dropFeed();
    await this.#report({ type: "alive" });
  }

  /** Its answer shows that this Worker does not hang. */
  ping(): void {}

  setCharset(charset: Charset): void {
    if (charset !== this.#charset) this.#guarded(() => this.#endRun());
    this.#charset = charset;
  }

  listen(hz: number | undefined): void {
    this.#listeningHz = hz;
    const stream = this.#latest?.stream;
    this.#monitor.listen(hz !== undefined && stream?.kind === "iq" ? hz - stream.centreHz : undefined);
  }

  attach(canvases: Canvases): void {
    this.#screen = new Screen(canvases);
  }

  resize(size: ScreenSize | undefined): void {
    this.#screen?.resize(size);
    if (this.#latest) this.#screen?.paint(this.#monitor, this.#latest);
  }

  burst(id: number): Burst | "on-air" | undefined {
    return this.#monitor.isOnAir(id) ? "on-air" : this.#monitor.burst(id);
  }

  trace(id: number) {
    const signal = this.#monitor.trace(id);
    return signal && plainly(signal);
  }

  /** The pages' text could be decoded again from the signal, and read from the bits. */
  forget(): void {
    this.#monitor.forget();
    if (this.#latest) this.#read(this.#latest.stream);
  }

  save(form: SignalFile, name: string): Blob {
    return new Blob(this.#monitor.save(form, name, this.#latest?.endedAt ?? 0) as BlobPart[]);
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#hand();
      this.#dropFeed();
      this.#report({ type: "crashed", detail: errorText(error) });
    }
  }

  #dropFeed(): void {
    if (this.#feed) this.#feed.port.onmessage = null;
    this.#feed?.port.close();
    this.#feed = undefined;
  }

  #take(block: Block): void {
    const { stream, samples } = block;
    if (block.droppedSeconds > 0) this.#report({ type: "dropped", seconds: block.droppedSeconds });
    if (this.#runSeconds === undefined) this.#startRun(block);
    const seconds = secondsOf(stream, samples.length);
    this.#runSeconds = (this.#runSeconds ?? 0) + seconds;
    this.#heardSeconds += seconds;
    this.#latest = block;

    const monitor = this.#monitor;
    const receptions = samples instanceof Uint8Array ? monitor.pushIq(samples) : monitor.pushAudio(samples);
    this.#hold(receptions);
    const isRow = ++this.#blocks % Math.ceil(ROW_SECONDS / seconds) === 0;
    if (isRow || receptions.some(({ page }) => page.mode === SLOWEST)) {
      const wait = READING_SECONDS[this.#held.length > 0 ? "least" : "most"];
      if (this.#heardSeconds - this.#readAt >= wait) this.#read(stream);
      this.#hand();
    }
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.#guarded(() => this.#hand(monitor.pause())), PAUSE_MS);
    if (this.#listeningHz !== undefined) {
      const sound = monitor.takeAudio() as Float32Array<ArrayBuffer>;
      this.#report(transfer({ type: "sound", samples: sound, rate: monitor.audioRate() }, [sound.buffer]));
    }
    // Only audio is painted from its samples.
    if (samples instanceof Uint8Array) release(samples.buffer);
    if (!isRow) return;
    monitor.advanceWaterfall();
    this.#screen?.paint(monitor, block);
  }

  /** Each run gets a new receiver: one that was fed across a gap could join halves of two pages into a wrong one. */
  #startRun(block: Block): void {
    const { stream } = block;
    if (JSON.stringify(stream) !== JSON.stringify(this.#latest?.stream)) this.#stations = [];
    this.#latest = block;
    this.#readAt = Number.NEGATIVE_INFINITY;
    this.#monitor.start(
      stream.kind === "iq" ? { kind: "iq", rate: stream.rate, centre_hz: stream.centreHz } : stream,
      this.#charset,
    );
    this.listen(this.#listeningHz);
  }

  #endRun(): void {
    if (this.#runSeconds === undefined || !this.#latest) return;
    this.#hand(this.#monitor.finish());
    this.#runSeconds = undefined;
    this.#read(this.#latest.stream);
  }

  #hold(receptions: Reception[]): void {
    if (!this.#latest) return;
    // Counted back from the latest block, so that the source's clock cannot drift away from the time of day.
    const startedAt = this.#latest.endedAt - 1000 * (this.#runSeconds ?? 0);
    for (const reception of receptions) {
      this.#held.push({ reception, receivedAt: Math.round(startedAt + 1000 * reception.page.time) });
    }
  }

  /** Reports the pages that are held, and these after them. */
  #hand(receptions: Reception[] = []): void {
    this.#hold(receptions);
    const pages = this.#held.splice(0);
    if (pages.length > 0 && this.#feed) this.#report({ type: "pages", source: this.#feed.source, pages });
  }

  #read(stream: Stream): void {
    this.#readAt = this.#heardSeconds;
    const wasOnAir = this.#stations.filter(({ onAir }) => onAir);
    for (const station of wasOnAir) station.onAir = false;
    const unreadHz: number[] = [];
    for (const { frequency_hz: hz, mode, active, level_db } of this.#monitor.carriers()) {
      if (hz == null) continue;
      const known = this.#stations.find((station) => sameChannel(station.hz, hz));
      if (!known && mode) this.#stations.push({ hz, mode, onAir: active, levelDb: level_db });
      if (!known && !mode && active) unreadHz.push(hz);
      if (!known || !active) continue;
      const levelDb = wasOnAir.includes(known) ? Math.max(known.levelDb, level_db) : level_db;
      Object.assign(known, { onAir: true, levelDb }, mode && { mode, hz });
    }
    const stations = this.#stations.sort((a, b) => a.hz - b.hz);
    const [level, keptSeconds] = [this.#monitor.level(), this.#monitor.keptSeconds()];
    const diagnosis = (this.#runSeconds ?? 0) < DIAGNOSED_SECONDS ? undefined : this.#monitor.diagnosis();
    const reading = { stream, stations, unreadHz, diagnosis, level, keptSeconds, heardSeconds: this.#heardSeconds };
    this.#report({ type: "reading", reading });
  }
}
