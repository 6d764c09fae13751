/** Reception itself. It lives outside the view, so that it goes on while the user is in another. */
import { transfer } from "comlink";
import type { SignalFile } from "#receiver";
import { type AudioDevice, audioDevices, captureAudio, releaseAudio, requestAudio } from "../../devices/audio/input";
import { Speaker } from "../../devices/audio/speaker";
import type { DongleInfo } from "../../devices/dongle/dongle";
import { type DongleIdentity, pickDongle, usbObstacle } from "../../devices/dongle/picker";
import type { DongleReport } from "../../devices/dongle/source";
import { type Fault, faultOf } from "../../devices/fault";
import { createStore } from "../../state/store";
import { download } from "../../ui";
import { alertOn } from "./alerts";
import type { DecoderReport, Reading } from "./decoder/decoder";
import { type DecoderLink, startDecoder } from "./decoder/link";
import { addToLog } from "./log";
import { monitoring } from "./monitoring";
import { type Absence, startPulse } from "./pulse";
import { rememberDongle, rememberedDongle } from "./resume";
import { chosenCharset, settings } from "./settings";
import { type Running, runDemo, runDongle, type Source } from "./source";

/** The share of samples at the converter's limits that counts as clipping, and how long the warning then stays. */
const CLIPPED_SHARE = 0.002;
const CLIP_HOLD_MS = 4000;
/** Restarts of the decoder in a row, each failing before it had decoded this long, before giving up. */
const MOST_DECODER_RESTARTS = 3;
const STEADY_SECONDS = 1;

export interface Session {
  /** The source in use, or the last one. */
  source?: Source;
  phase: "stopped" | "starting" | "receiving" | "waiting";
  fault?: Fault;
  dongle?: DongleInfo;
  /** The dongle may be tuned to half or twice the frequency. */
  doubtfulOctave?: boolean;
  audio?: { chosen: AudioDevice; all: AudioDevice[] };
  clipping?: boolean;
  stalls: number;
  /** Signal dropped because decoding fell behind. */
  droppedSeconds: number;
  /** Signal that the dongle never delivered. */
  missedSeconds: number;
  /** How often the decoder had to be replaced, and why the last time. */
  restarts?: { count: number; detail: string };
  /** The times in which the page did not run, oldest first. */
  absences: Absence[];
  listeningHz?: number;
}

/** A source, and how to start it. */
interface Plan {
  source: Source;
  run(port: MessagePort): Promise<Running>;
  dongle?: DongleIdentity;
}

const FRESH: Session = { phase: "stopped", stalls: 0, droppedSeconds: 0, missedSeconds: 0, absences: [] };

export const session = createStore(FRESH);
export const reading = createStore<Reading | undefined>(undefined);
export const decoder = createStore<DecoderLink | undefined>(undefined);

/** What the user last asked for, until they stop it. */
let wanted: Plan | undefined;
let stopPulse: (() => void) | undefined;
let restartsInARow = 0;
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
monitoring.subscribe(() => want(wanted));

function want(plan: Plan | undefined): void {
  wanted = plan;
  rememberDongle(monitoring.get().resume ? plan?.dongle : undefined);
}

function onBeat(absence: Absence | undefined): void {
  decoder.get()?.beat();
  if (absence) update({ absences: [...session.get().absences, absence] });
}

function onDecoderReport(report: DecoderReport): void {
  switch (report.type) {
    case "pages": {
      const rows = addToLog(report.source, report.pages);
      for (const row of rows) decoder.get()?.heard.add(row);
      void alertOn(rows);
      break;
    }
    case "reading": {
      if (report.reading.heardSeconds > STEADY_SECONDS) restartsInARow = 0;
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
    case "crashed":
      restartDecoder(report.detail);
  }
}

/** The source starts afresh too, since its feed led to the Worker that has gone. */
function restartDecoder(detail: string): void {
  decoder.set(undefined);
  reading.set(undefined);
  const plan = wanted;
  if (!plan) return;
  if (restartsInARow++ >= MOST_DECODER_RESTARTS) {
    stop({ kind: "unexpected", detail });
    return;
  }
  update({ restarts: { count: (session.get().restarts?.count ?? 0) + 1, detail } });
  inTurn(async () => {
    if (plan !== wanted) return;
    await release();
    await run(plan);
  });
}

function onDongleReport(report: DongleReport): void {
  switch (report.type) {
    case "opened":
      listen(undefined);
      update({ dongle: report.info, doubtfulOctave: false });
      break;
    case "doubtful-octave":
      update({ doubtfulOctave: true });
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

function inTurn(work: () => Promise<void>): void {
  turn = turn.then(work).catch((error: unknown) => halt(faultOf(error)));
}

/** Stops the source, and takes the last pages from the decoder. */
async function release(): Promise<void> {
  listen(undefined);
  await running?.stop().catch(() => {});
  running = undefined;
  const link = decoder.get();
  await Promise.race([link?.remote.disconnect(), link?.lost]);
  clippedAt = Number.NEGATIVE_INFINITY;
}

async function halt(fault?: Fault): Promise<void> {
  await release();
  stopPulse?.();
  stopPulse = undefined;
  update({ phase: "stopped", fault });
}

async function run(plan: Plan): Promise<void> {
  stopPulse ??= startPulse(onBeat);
  const link = decoder.get() ?? (await startDecoder(onDecoderReport));
  decoder.set(link);
  const { port1, port2 } = new MessageChannel();
  void link.remote.setCharset(chosenCharset());
  void link.remote.connect(transfer(port1, [port1]), plan.source);
  running = await plan.run(port2);
  if (running.audioDevice) update({ audio: { chosen: running.audioDevice, all: await audioDevices() } });
  if (plan.source !== "dongle") update({ phase: "receiving" });
}

function start(plan: Plan): Promise<void> {
  want(plan);
  inTurn(async () => {
    await halt();
    restartsInARow = 0;
    session.set({ ...FRESH, source: plan.source, phase: "starting" });
    reading.set(undefined);
    await run(plan);
  });
  return turn;
}

export function stop(fault?: Fault): void {
  want(undefined);
  inTurn(() => halt(fault));
}

function startDongle(dongle: DongleIdentity): Promise<void> {
  return start({ source: "dongle", dongle, run: (port) => runDongle(dongle, port, onDongleReport) });
}

/** Call it during a click. It says whether a dongle was picked; if none is, whatever is running goes on. */
export async function connectDongle(): Promise<boolean> {
  try {
    await startDongle(await pickDongle());
    return true;
  } catch (error) {
    update({ fault: faultOf(error) });
    return false;
  }
}

/** Starts the dongle that this tab was receiving with before a reload, if the user chose that. */
export function resumeDongle(): void {
  const dongle = rememberedDongle();
  if (dongle && monitoring.get().resume && !usbObstacle()) void startDongle(dongle);
}

/** If the input is refused, whatever is running goes on. */
export async function startAudio(): Promise<void> {
  try {
    const request = () => requestAudio(settings.get().audioDevice);
    const stream = await request();
    const onEnded = () => stop({ kind: "microphone-lost" });
    let first: MediaStream | undefined = stream;
    await start({
      source: "audio",
      // Stopping the source ends its stream, so a restart asks for a new one.
      async run(port) {
        const fresh = first ?? (await request());
        first = undefined;
        return captureAudio(fresh, port, onEnded);
      },
    });
    if (!running) releaseAudio(stream);
  } catch (error) {
    update({ fault: faultOf(error) });
  }
}

export function startDemo(): void {
  void start({ source: "demo", run: runDemo });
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
    const link = decoder.get();
    const file = await Promise.race([link?.remote.save(form, name), link?.lost]);
    if (file) download(file, `${name}.${form}`);
  } catch (error) {
    update({ fault: faultOf(error) });
  }
}
