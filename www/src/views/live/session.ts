/** Starts and stops reception. It lives outside the view, so that it goes on while the user is in another. */
import { batch, effect, signal } from "@preact/signals";
import { transfer } from "comlink";
import pLimit from "p-limit";
import type { SignalFile } from "#receiver";
import { audioDevices, captureAudio, releaseAudio, requestAudio } from "../../devices/audio/input";
import { type DongleIdentity, pickDongle, usbObstacle } from "../../devices/dongle/picker";
import type { DongleReport } from "../../devices/dongle/source";
import { type Fault, faultOf } from "../../devices/fault";
import { chosenCharset, settings } from "../../devices/settings";
import { download } from "../../ui";
import { alertOn } from "./alerts";
import type { DecoderReport } from "./decoder/decoder";
import { startDecoder } from "./decoder/link";
import { listen, listening } from "./listening";
import { addToLog } from "./log/rows";
import { monitoring } from "./monitoring";
import { startPulse } from "./pulse";
import { rememberDongle, rememberedDongle } from "./resume";
import { type Running, runDemo, runDongle, type Source } from "./source";
import { activeSource, clipping, decoder, device, NO_TROUBLES, noteTrouble, reading, session, troubles } from "./state";

/** The share of samples at the converter's limits that counts as clipping, and how long the warning then stays. */
const CLIPPED_SHARE = 0.002;
const CLIP_HOLD_MS = 4000;
/** Restarts of the decoder in a row, each failing before it had decoded this long, before giving up. */
const MOST_DECODER_RESTARTS = 3;
const STEADY_SECONDS = 1;

/** A source, and how to start it. */
interface Plan {
  source: Source;
  run(port: MessagePort): Promise<Running>;
  dongle?: DongleIdentity;
}

/** What reception holds from its start to its stop. */
interface Run {
  plan: Plan;
  /** None while the source is being started, or started again. */
  running?: Running;
  restartsInARow: number;
  clippedAt: number;
  /** These end the pulse and the effects. */
  endings: (() => void)[];
}

const current = signal<Run>();
/** Starts and stops happen one after another, in the order in which they were asked for. */
const turns = pLimit(1);

const inTurn = (work: () => Promise<void>) => turns(() => work().catch((error: unknown) => halt(faultOf(error))));

function onDecoderReport(report: DecoderReport): void {
  const run = current.value;
  switch (report.type) {
    case "pages": {
      const rows = addToLog(report.source, report.pages);
      for (const row of rows) decoder.value?.heard.add(row);
      void alertOn(rows);
      break;
    }
    case "reading":
      if (run && report.reading.heardSeconds > STEADY_SECONDS) run.restartsInARow = 0;
      if (run && report.reading.level.clipped > CLIPPED_SHARE) run.clippedAt = performance.now();
      clipping.value = run !== undefined && performance.now() - run.clippedAt < CLIP_HOLD_MS;
      reading.value = report.reading;
      break;
    case "sound":
      listening.value?.speaker.play(report.samples, report.rate);
      break;
    case "dropped":
      noteTrouble({ droppedSeconds: troubles.value.droppedSeconds + report.seconds });
      break;
    case "crashed":
      decoder.value = undefined;
      reading.value = undefined;
      if (run) void inTurn(() => restart(run, report.detail));
  }
}

function onDongleReport(report: DongleReport): void {
  // Reports have a port of their own, so the last may come after the dongle has been stopped.
  if (activeSource.value !== "dongle") return;
  switch (report.type) {
    case "opened":
      listen(undefined);
      device.value = { dongle: report.info };
      break;
    case "doubtful-octave":
      device.value = { ...device.value, doubtfulOctave: true };
      break;
    case "receiving":
      session.value = { phase: "receiving", source: "dongle" };
      break;
    case "lost":
      noteTrouble({ missedSeconds: troubles.value.missedSeconds + report.seconds });
      break;
    case "restarting":
      noteTrouble({ stalls: troubles.value.stalls + 1 });
      break;
    case "waiting":
      // A notice of something smaller must not stand in the place of this one.
      noteTrouble({ refusal: undefined });
      session.value = { phase: "waiting", source: "dongle", fault: report.fault };
      break;
    case "failed":
      stop(report.fault);
  }
}

/** Starts the source, with a new decoder if there is none. */
async function connect(run: Run): Promise<void> {
  const { source } = run.plan;
  const link = decoder.value ?? (await startDecoder(onDecoderReport));
  decoder.value = link;
  const { port1, port2 } = new MessageChannel();
  void link.remote.connect(transfer(port1, [port1]), source);
  run.running = await run.plan.run(port2);
  const chosen = run.running.audioDevice;
  if (chosen) device.value = { audio: { chosen, all: await audioDevices() } };
  if (source !== "dongle") session.value = { phase: "receiving", source };
}

/** Stops the source, and takes the last pages from the decoder. */
async function release(run: Run): Promise<void> {
  listen(undefined);
  await run.running?.stop().catch(() => {});
  run.running = undefined;
  await decoder.value?.ask((remote) => remote.disconnect());
}

/** The source starts afresh too, since its feed led to the Worker that has gone. */
async function restart(run: Run, detail: string): Promise<void> {
  if (run !== current.value) return;
  if (run.restartsInARow++ >= MOST_DECODER_RESTARTS) return stop({ kind: "unexpected", detail });
  noteTrouble({ restarts: { count: (troubles.value.restarts?.count ?? 0) + 1, detail } });
  await release(run);
  await connect(run);
}

async function halt(fault?: Fault): Promise<void> {
  const run = current.value;
  if (!run) return;
  await release(run);
  for (const end of run.endings) end();
  current.value = undefined;
  batch(() => {
    noteTrouble({ refusal: undefined });
    session.value = { phase: "stopped", source: run.plan.source, fault };
  });
}

function start(plan: Plan): Promise<void> {
  return inTurn(async () => {
    await halt();
    const run: Run = { plan, restartsInARow: 0, clippedAt: Number.NEGATIVE_INFINITY, endings: [] };
    batch(() => {
      current.value = run;
      device.value = {};
      troubles.value = NO_TROUBLES;
      reading.value = undefined;
      session.value = { phase: "starting", source: plan.source };
    });
    run.endings.push(
      startPulse((absence) => {
        decoder.value?.beat();
        if (absence) noteTrouble({ absences: [...troubles.value.absences, absence] });
      }),
      effect(() => void decoder.value?.remote.setCharset(chosenCharset())),
      effect(() => rememberDongle(monitoring.value.resume ? plan.dongle : undefined)),
    );
    await connect(run);
  });
}

export function stop(fault?: Fault): void {
  // At once, so that a reload which follows does not resume.
  rememberDongle(undefined);
  void inTurn(() => halt(fault));
}

export function dismissFault(): void {
  const now = session.value;
  if (now.phase === "stopped") session.value = { ...now, fault: undefined };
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
    noteTrouble({ refusal: faultOf(error) });
    return false;
  }
}

/** Starts the dongle that this tab was receiving with before a reload, if the user chose that. */
export function resumeDongle(): void {
  const dongle = rememberedDongle();
  if (dongle && monitoring.value.resume && !usbObstacle()) void startDongle(dongle);
}

/** If the input is refused, whatever is running goes on. */
export async function startAudio(): Promise<void> {
  try {
    const request = () => requestAudio(settings.value.audioDevice);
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
    if (!current.value) releaseAudio(stream);
  } catch (error) {
    noteTrouble({ refusal: faultOf(error) });
  }
}

export function startDemo(): void {
  void start({ source: "demo", run: runDemo });
}

export async function saveSignal(form: SignalFile): Promise<void> {
  const [now, stream] = [session.value, reading.value?.stream];
  const name = [
    "source" in now && now.source === "demo" ? "pagerlab-simulated" : "pagerlab",
    new Date().toISOString().replace(/[-:]|\.\d+/g, ""),
    ...(stream?.kind === "iq" ? [`${Math.round(stream.centreHz)}Hz`, "IQ"] : []),
  ].join("_");
  try {
    const file = await decoder.value?.ask((remote) => remote.save(form, name));
    if (file) download(file, `${name}.${form}`);
  } catch (error) {
    noteTrouble({ refusal: faultOf(error) });
  }
}
