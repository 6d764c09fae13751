/** Reception itself. It lives outside the view, so that it goes on while the user is in another. */
import { proxy, type Remote, transfer } from "comlink";
import type { SignalFile } from "#receiver";
import { type AudioDevice, audioDevices, captureAudio, releaseAudio, requestAudio } from "../devices/audio/input";
import { Speaker } from "../devices/audio/speaker";
import type { DongleInfo } from "../devices/dongle/dongle";
import { pickDongle } from "../devices/dongle/picker";
import type { DongleReport } from "../devices/dongle/source";
import { type Fault, faultOf } from "../devices/fault";
import { createStore } from "../shell/store";
import { download } from "../ui";
import type { Decoder, DecoderReport, Reading } from "./decoder/decoder";
import type { DecoderWorker } from "./decoder/decoder.worker";
import { addToLog, type LogRow } from "./log";
import { chosenCharset, settings } from "./settings";
import { firstCall, type Running, runDemo, runDongle, type Source } from "./source";

/** The share of samples at the converter's limits that counts as clipping, and how long the warning then stays. */
const CLIPPED_SHARE = 0.002;
const CLIP_HOLD_MS = 4000;

export interface Session {
  /** The source in use, or the last one. */
  source?: Source;
  phase: "stopped" | "starting" | "receiving" | "waiting";
  fault?: Fault;
  dongle?: DongleInfo;
  audio?: { chosen: AudioDevice; all: AudioDevice[] };
  clipping?: boolean;
  stalls: number;
  /** Signal dropped because decoding fell behind. */
  droppedSeconds: number;
  /** Signal that the dongle never delivered. */
  missedSeconds: number;
  listeningHz?: number;
}

const FRESH: Session = { phase: "stopped", stalls: 0, droppedSeconds: 0, missedSeconds: 0 };

export const session = createStore(FRESH);
export const reading = createStore<Reading | undefined>(undefined);
export const decoder = createStore<{ remote: Remote<Decoder>; worker: Worker; heard: WeakSet<LogRow> } | undefined>(
  undefined,
);

let running: Running | undefined;
let speaker: Speaker | undefined;
let clippedAt = Number.NEGATIVE_INFINITY;
/** Starts and stops happen one after another, in the order in which they were asked for. */
let turn = Promise.resolve();

export const update = (change: Partial<Session>) => session.set({ ...session.get(), ...change });

settings.subscribe(() => void decoder.get()?.remote.setCharset(chosenCharset()));
session.subscribe(() => {
  document.documentElement.toggleAttribute("data-receiving", session.get().phase === "receiving");
});

function onDecoderReport(report: DecoderReport): void {
  switch (report.type) {
    case "pages":
      for (const row of addToLog(report.source, report.pages)) decoder.get()?.heard.add(row);
      break;
    case "reading": {
      if (report.reading.level.clipped > CLIPPED_SHARE) clippedAt = performance.now();
      const clipping = performance.now() - clippedAt < CLIP_HOLD_MS;
      if (clipping !== session.get().clipping) update({ clipping });
      reading.set(report.reading);
      break;
    }
    case "sound":
      speaker?.play(report.samples, report.rate);
      break;
    case "dropped":
      update({ droppedSeconds: session.get().droppedSeconds + report.seconds });
      break;
    case "crashed": {
      // WebAssembly that has trapped cannot be trusted again: the next start gets a new Worker.
      const { worker } = decoder.get() ?? {};
      decoder.set(undefined);
      reading.set(undefined);
      stop({ kind: "unexpected", detail: report.detail });
      turn = turn.then(() => worker?.terminate());
    }
  }
}

function onDongleReport(report: DongleReport): void {
  switch (report.type) {
    case "opened":
      listen(undefined);
      update({ dongle: report.info });
      break;
    case "receiving":
      update({ phase: "receiving", fault: undefined });
      break;
    case "lost":
      update({ missedSeconds: session.get().missedSeconds + report.seconds });
      break;
    case "restarting":
      update({ stalls: session.get().stalls + 1 });
      break;
    case "waiting":
      update({ phase: "waiting", fault: report.fault });
      break;
    case "failed":
      stop(report.fault);
  }
}

async function readyDecoder(): Promise<{ remote: Remote<Decoder> }> {
  const existing = decoder.get();
  if (existing) return existing;
  const worker = new Worker(new URL("./decoder/decoder.worker.ts", import.meta.url), { type: "module" });
  const remote = await firstCall<DecoderWorker, Remote<Decoder>>(worker, (api) => api.create(proxy(onDecoderReport)));
  await remote.setCharset(chosenCharset());
  decoder.set({ remote, worker, heard: new WeakSet() });
  return { remote };
}

async function halt(fault?: Fault): Promise<void> {
  listen(undefined);
  await running?.stop().catch(() => {});
  running = undefined;
  await decoder.get()?.remote.disconnect();
  clippedAt = Number.NEGATIVE_INFINITY;
  update({ phase: "stopped", fault });
}

function start(source: Source, run: (port: MessagePort) => Promise<Running>): void {
  turn = turn
    .then(async () => {
      await halt();
      session.set({ ...FRESH, source, phase: "starting" });
      reading.set(undefined);
      const { port1, port2 } = new MessageChannel();
      await (await readyDecoder()).remote.connect(transfer(port1, [port1]), source);
      running = await run(port2);
      if (running.audioDevice) update({ audio: { chosen: running.audioDevice, all: await audioDevices() } });
      if (source !== "dongle") update({ phase: "receiving" });
    })
    .catch((error: unknown) => halt(faultOf(error)));
}

export function stop(fault?: Fault): void {
  turn = turn.then(() => halt(fault));
}

/** Call it during a click. If no dongle is picked, whatever is running goes on. */
export async function connectDongle(): Promise<void> {
  try {
    const identity = await pickDongle();
    start("dongle", (port) => runDongle(identity, port, onDongleReport));
  } catch (error) {
    update({ fault: faultOf(error) });
  }
}

/** If the input is refused, whatever is running goes on. */
export async function startAudio(): Promise<void> {
  try {
    const stream = await requestAudio(settings.get().audioDevice);
    start("audio", (port) => captureAudio(stream, port, () => stop({ kind: "microphone-lost" })));
    await turn;
    if (!running) releaseAudio(stream);
  } catch (error) {
    update({ fault: faultOf(error) });
  }
}

export function startDemo(): void {
  start("demo", runDemo);
}

/** Plays the FM sound at `hz`, or with none falls silent. Call it during a click. */
export function listen(hz: number | undefined): void {
  if (hz === undefined) speaker?.close();
  speaker = hz === undefined ? undefined : (speaker ?? new Speaker());
  void decoder.get()?.remote.listen(hz);
  update({ listeningHz: hz });
}

export async function saveSignal(form: SignalFile): Promise<void> {
  const stream = reading.get()?.stream;
  const name = [
    session.get().source === "demo" ? "pagerlab-simulated" : "pagerlab",
    new Date().toISOString().replace(/[-:]|\.\d+/g, ""),
    ...(stream?.kind === "iq" ? [`${Math.round(stream.centreHz)}Hz`, "IQ"] : []),
  ].join("_");
  try {
    const file = await decoder.get()?.remote.save(form, name);
    if (file) download(file, `${name}.${form}`);
  } catch (error) {
    update({ fault: faultOf(error) });
  }
}
