/** Keeps the screen on while Live receives, since a screen that sleeps takes the machine or the tab with it. */
import { createStore } from "../../state/store";

/** Whether the browser would not keep the screen on when it was last asked. */
export const wakeLockRefused = createStore(false);

let wanted = false;
let lock: WakeLockSentinel | undefined;
let turn = Promise.resolve();

// The browser lets go of the lock whenever the tab is hidden.
document.addEventListener("visibilitychange", () => keepAwake(wanted));

export function keepAwake(awake: boolean): void {
  wanted = awake;
  turn = turn.then(settle).catch(() => wakeLockRefused.set(wanted && !document.hidden));
}

async function settle(): Promise<void> {
  const held = lock?.released === false;
  if (!wanted) await lock?.release();
  else if (!held && !document.hidden) lock = await navigator.wakeLock.request("screen");
  wakeLockRefused.set(false);
}
