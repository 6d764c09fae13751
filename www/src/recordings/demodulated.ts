import { transfer } from "comlink";
import type { Demodulated } from "#receiver";

/** Takes a signal out of the module's memory, so that a Worker can hand it over. */
export function plainly(signal: Demodulated) {
  const { samples, rate, channels } = signal;
  signal.free();
  return transfer({ samples, rate, channels }, [samples.buffer]);
}
