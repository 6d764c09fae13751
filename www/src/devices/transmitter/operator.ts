// The safety rules, for every kind of transmitter:
//
// - Only `transmit` keys, and only with the user's permit.
// - Every keying ends in `release`, however it ends. If the release is not certain, the device is closed and the user told.
// - Stop, any error, unplugging, leaving the page and the time limit all end it by the same abort.

import { signal } from "@preact/signals";
import type { Channel, Keying } from "#receiver";
import { watch } from "../../state/watch";
import { after, sleep, startClock, unlessAborted, within } from "../../workers/clock";
import { lacking, permit, withdrawPermit } from "./permit";
import { mayStillBeOn } from "./still-on";
import { type DeviceSettings, type Pick, RadioFault, type Transmitter } from "./transmitter";

/** A keying is cut off when it has lasted this much longer than its signal. */
const GRACE_SECONDS = 5;
/** An MMDVM needs up to two of these seconds to send what it holds. */
const RELEASE_SECONDS = 6;
/** Between the steps of a search: time for a pager to beep, and to be read. */
const PAUSE_SECONDS = 2;
/** The reason for an abort that the user asked for. */
const STOPPED = new DOMException("Stopped", "AbortError");

export interface Sending {
  phase: "preparing" | "on-air" | "releasing" | "pausing";
  channel: Channel;
  keying: Keying;
  /** The seconds of the keying's signal that have left, once it has started. */
  elapsed?: () => number;
}

interface Station {
  connecting?: boolean;
  transmitter?: Transmitter;
  sending?: Sending;
  /** How the last connection or transmission ended. */
  outcome?: "sent" | "stopped" | RadioFault;
}

export const station = signal<Station>({});

function update(changes: Station) {
  if (isFault(changes.outcome, "not-released")) mayStillBeOn.value = true;
  station.value = { ...station.value, ...changes };
}

/** The connecting or transmitting that is under way. There is never more than one. */
const job = signal<{ controller: AbortController; done: Promise<void> }>();

function run(work: (controller: AbortController) => Promise<void>) {
  const controller = new AbortController();
  const done = work(controller).finally(() => {
    job.value = undefined;
    update({ connecting: false, sending: undefined });
  });
  job.value = { controller, done };
}

/** Call it during a click. */
export function connect(pick: Pick) {
  if (job.value || station.value.transmitter) return;
  update({ connecting: true, outcome: undefined });
  run(async ({ signal: abort }) => {
    try {
      const open = await unlessAborted(abort, pick());
      await unlessAborted(abort, startClock());
      const transmitter = await open({ abort, onUnplugged: () => void disconnect(new RadioFault("unplugged")) });
      if (abort.aborted) await transmitter.close();
      else update({ transmitter });
    } catch (error) {
      if (!abort.aborted) update({ outcome: RadioFault.from(error) });
    }
  });
}

/** Ends whatever is under way, and gives the device back. */
export async function disconnect(fault?: RadioFault) {
  const { transmitter } = station.value;
  update({ transmitter: undefined, ...(fault && { outcome: fault }) });
  job.value?.controller.abort(fault ?? STOPPED);
  await job.value?.done;
  await transmitter?.close();
}

/** For leaving the view or the page. Whoever comes back starts afresh. */
export function leave() {
  withdrawPermit();
  update({ outcome: undefined });
  void disconnect();
}

export const stop = () => job.value?.controller.abort(STOPPED);

const isFault = (outcome: unknown, ...kinds: RadioFault["kind"][]) =>
  outcome instanceof RadioFault && kinds.includes(outcome.kind);

/** Sends the keyings one after another, with the transmitter off between them. */
export function transmit(keyings: Keying[], settings: DeviceSettings) {
  const { transmitter } = station.value;
  const { channel } = permit.value;
  if (job.value || !transmitter || !channel || lacking(permit.value)) return;
  run(async (controller) => {
    const unguard = guard(controller);
    try {
      for (const [index, keying] of keyings.entries()) {
        if (index > 0) await pause(controller.signal);
        update({ sending: { phase: "preparing", channel, keying }, outcome: undefined });
        await key(transmitter, keying, channel, settings, controller.signal);
      }
      update({ outcome: "sent" });
    } catch (error) {
      const outcome = error === STOPPED ? "stopped" : RadioFault.from(error);
      // Unplugging makes requests fail too, and is the better explanation.
      if (!isFault(station.value.outcome, "unplugged")) update({ outcome });
      if (isFault(outcome, "not-released", "no-answer", "unplugged")) {
        update({ transmitter: undefined });
        await transmitter.close();
      }
    } finally {
      unguard();
    }
  });
}

function enter(phase: Sending["phase"], elapsed?: Sending["elapsed"]) {
  const { sending } = station.value;
  update({ sending: sending && { ...sending, phase, elapsed: elapsed ?? sending.elapsed } });
}

function pause(abort: AbortSignal) {
  enter("pausing");
  return sleep(PAUSE_SECONDS, abort);
}

/** Aborts on whatever else must end a transmission, until the function that it gives is called. */
function guard(controller: AbortController) {
  const watching = new AbortController();
  const options = { signal: watching.signal, capture: true };
  const fail = (error: unknown) => controller.abort(RadioFault.from(error));
  addEventListener("keydown", ({ key }) => key === "Escape" && stop(), options);
  // An event with no error is about a picture that did not load, or the like.
  addEventListener("error", ({ error }) => error && fail(error), options);
  addEventListener("unhandledrejection", ({ reason }) => fail(reason), options);
  document.addEventListener("freeze", stop, options);
  const unsubscribe = watch(() => permit.value, stop);
  return () => {
    watching.abort();
    unsubscribe();
  };
}

async function key(
  transmitter: Transmitter,
  keying: Keying,
  { hz }: Channel,
  settings: DeviceSettings,
  job: AbortSignal,
) {
  // This is aborted when the keying ends in any way, so that nothing of it runs on beside the release.
  const controller = new AbortController();
  const abort = controller.signal;
  let released: Promise<unknown> | undefined;
  const end = (reason: unknown) => {
    controller.abort(reason);
    released ??= within(
      RELEASE_SECONDS,
      transmitter.release().then(() => true),
    ).catch((error: unknown) => error);
  };
  // The release starts within the abort's own event, as a page that is closing gets no other.
  const onAbort = () => end(job.reason);
  job.addEventListener("abort", onAbort);
  let cancelLimit = () => {};
  let keyed = false;
  try {
    const send = await unlessAborted(abort, transmitter.prepare(keying, hz, settings, abort));
    abort.throwIfAborted();
    cancelLimit = after(keying.seconds + GRACE_SECONDS, () => end(new RadioFault("time-limit")));
    keyed = true;
    enter("on-air");
    await unlessAborted(
      abort,
      send((elapsed) => abort.aborted || enter("on-air", elapsed)),
    );
  } catch (error) {
    end(error);
  }
  const failed = abort.aborted;
  end(STOPPED);
  cancelLimit();
  job.removeEventListener("abort", onAbort);
  if (keyed) enter("releasing");
  const outcome = await released;
  if (keyed && outcome !== true) throw new RadioFault("not-released", outcome ?? "it did not confirm that it is off");
  if (failed) throw abort.reason;
}

addEventListener("pagehide", leave);
