// Time for whatever must not be late. A hidden tab's timers may fire only once a minute, so a Worker's do the waking.

import { counter } from "../state/counter";
import { once } from "../state/once";

/** Alarms are compared with `now` this often. */
const TICK_MS = 20;

/** What the Worker has been asked to wake, by id. */
const sleepers = new Map<number, () => void>();
const newId = counter();
const alarms = new Set<{ at: number; ring(): void }>();

const clock = once((forget) => {
  const worker = new Worker(new URL("./clock.worker.ts", import.meta.url), { type: "module" });
  worker.addEventListener("error", () => {
    forget();
    sleepers.clear();
  });
  worker.onmessage = ({ data: id }: MessageEvent<number>) => {
    const sleeper = sleepers.get(id);
    sleepers.delete(id);
    sleeper?.();
  };
  return worker;
});

/** Calls `sleeper` after `ms`, unless the function that it gives is called first. */
function wake(ms: number, sleeper: () => void): () => void {
  const id = newId();
  sleepers.set(id, sleeper);
  clock().postMessage({ id, ms });
  return () => void sleepers.delete(id);
}

/** In seconds. */
export const now = () => performance.now() / 1000;

function keepTicking() {
  if (alarms.size > 0 && ![...sleepers.values()].includes(tick)) wake(TICK_MS, tick);
}

function tick() {
  for (const alarm of [...alarms]) {
    if (alarm.at <= now() && alarms.delete(alarm)) alarm.ring();
  }
  keepTicking();
}

/** Resolves once the clock is known to run. Await it before anything whose safety rests on an alarm. */
export function startClock(): Promise<void> {
  return new Promise((resolve, reject) => {
    clock().onerror = () => reject(new Error("a part of PagerLab did not load. Check the connection"));
    wake(0, resolve);
  });
}

/** Calls `ring` after `seconds`, unless the function that it gives is called first. */
export function after(seconds: number, ring: () => void): () => void {
  const alarm = { at: now() + seconds, ring };
  alarms.add(alarm);
  keepTicking();
  return () => void alarms.delete(alarm);
}

/**
 * Calls `beat` about once a second, until the function that it gives is called. Each beat is asked for when the last
 * has come, so beats never pile up: their count leaves out the time in which the page was frozen or asleep.
 */
export function everySecond(beat: () => void): () => void {
  let cancel = wake(1000, function again() {
    cancel = wake(1000, again);
    beat();
  });
  return () => cancel();
}

/** The outcome of `work`, or undefined if it takes more than `seconds`. */
export function within<T>(seconds: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const cancel = after(seconds, () => resolve(undefined));
    work.then(resolve, reject).finally(cancel);
  });
}

/** The outcome of `work`, unless it is aborted first: then this rejects at once, with the reason. */
export function unlessAborted<T>(abort: AbortSignal, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = () => reject(abort.reason);
    if (abort.aborted) giveUp();
    abort.addEventListener("abort", giveUp);
    work.then(resolve, reject).finally(() => abort.removeEventListener("abort", giveUp));
  });
}

/** A sleep of 0 s lasts until the next tick. */
export function sleep(seconds: number, abort?: AbortSignal): Promise<void> {
  const sleeping = new Promise<void>((resolve) => after(seconds, resolve));
  return abort ? unlessAborted(abort, sleeping) : sleeping;
}
