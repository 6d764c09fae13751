// Time for a transmitter. A hidden tab's timers may fire only once a minute, so a Worker's timer does the waking.

const TICK_MS = 20;

const alarms = new Set<{ at: number; ring(): void }>();
let worker: Worker | undefined;
let ticking = false;

/** In seconds. */
export const now = () => performance.now() / 1000;

function tick() {
  for (const alarm of [...alarms]) {
    if (alarm.at <= now() && alarms.delete(alarm)) alarm.ring();
  }
  ticking = alarms.size > 0;
  if (ticking) worker?.postMessage(TICK_MS);
}

/** Resolves once the clock is known to run. Nothing else here works before that. */
export async function startClock() {
  if (worker) return;
  const started = new Worker(new URL("./clock.worker.ts", import.meta.url), { type: "module" });
  await new Promise((resolve, reject) => {
    started.onmessage = resolve;
    started.onerror = () => reject(new Error("a part of PagerLab did not load. Check the connection"));
    started.postMessage(0);
  });
  started.onmessage = tick;
  worker = started;
}

/** Calls `ring` after `seconds`, unless the function that it gives is called first. */
export function after(seconds: number, ring: () => void): () => void {
  const alarm = { at: now() + seconds, ring };
  alarms.add(alarm);
  if (!ticking) worker?.postMessage(TICK_MS);
  ticking = true;
  return () => void alarms.delete(alarm);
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
