/**
 * Keeps the screen on until the function that it gives is called, since a screen that sleeps takes the machine or the
 * tab with it. `onAnswer` is told whether the browser refuses.
 */
export function keepAwake(onAnswer?: (refused: boolean) => void): () => void {
  const wanted = new AbortController();
  const { signal } = wanted;
  const hold = async () => {
    if (document.hidden) return onAnswer?.(false);
    const lock = await navigator.wakeLock?.request("screen").catch(() => undefined);
    if (signal.aborted) return lock?.release();
    signal.addEventListener("abort", () => lock?.release());
    onAnswer?.(!lock && !document.hidden);
  };
  // The browser lets go of the lock whenever the tab is hidden.
  document.addEventListener("visibilitychange", hold, { signal });
  void hold();
  return () => {
    wanted.abort();
    onAnswer?.(false);
  };
}
