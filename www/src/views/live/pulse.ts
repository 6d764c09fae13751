/** A beat a second while Live runs, by which it notices a decoder that has hung and time that has been lost. */
import { everySecond } from "../../workers/clock";

/** A longer wait for a beat means that the page was not running. */
const LONGEST_BEAT_MS = 5000;

/** A time in which the page did not run. */
export interface Absence {
  /** In Unix milliseconds. */
  from: number;
  to: number;
  /** Whether the browser said that it froze the tab. If not, the machine slept or was overloaded. */
  frozen: boolean;
}

/** Calls `onBeat` until the function that it gives is called. */
export function startPulse(onBeat: (absence: Absence | undefined) => void): () => void {
  let last: number | undefined;
  let frozen = false;
  const onFreeze = () => {
    frozen = true;
  };
  document.addEventListener("freeze", onFreeze);
  const stop = everySecond(() => {
    const [from, to] = [last, Date.now()];
    const absence = from !== undefined && to - from > LONGEST_BEAT_MS ? { from, to, frozen } : undefined;
    [last, frozen] = [to, false];
    onBeat(absence);
  });
  return () => {
    document.removeEventListener("freeze", onFreeze);
    stop();
  };
}
