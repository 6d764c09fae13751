import { parseFrequency as parseAny } from "#core";

/** What the supported tuners reach, in Hz. */
export const LOWEST_HZ = 25e6;
export const HIGHEST_HZ = 1700e6;

/** Any radio frequency as people type it, in hertz. A keyboard for Chinese or Japanese gives wide digits. */
export const readFrequency = (text: string) => parseAny(text.normalize("NFKC"));

/** A frequency for a dongle. */
export function parseFrequency(text: string): { hz: number } | { error: string } {
  const hz = readFrequency(text);
  if (hz === undefined) return { error: "Type a frequency such as 439.9875, 439,9875 MHz or 169650k." };
  if (isTunable(hz)) return { hz: Math.round(hz) };
  return {
    error: `A dongle tunes from ${LOWEST_HZ / 1e6} to ${HIGHEST_HZ / 1e6} MHz, and ${text.trim()} is outside that.`,
  };
}

export function isTunable(hz: number): boolean {
  return hz >= LOWEST_HZ && hz <= HIGHEST_HZ;
}

/** In MHz with nothing rounded away, as channels are written: `169.650`, `439.9875`. */
export function exactMegahertz(hz: number): string {
  return (hz / 1e6).toFixed(6).replace(/0{1,3}$/, "");
}
