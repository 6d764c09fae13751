/** What the supported tuners reach, in Hz. */
export const LOWEST_HZ = 25e6;
export const HIGHEST_HZ = 1700e6;

const UNITS: Record<string, number> = { k: 1e3, m: 1e6, g: 1e9 };

/** The numbers that `digits` may mean: points and commas each serve as the decimal mark or between thousands. */
function readings(digits: string): number[] {
  const withFraction = /^(\d+|\d{1,3}(?:[.,]\d{3})+)?[.,](\d*)$/.exec(digits);
  const whole = /^(\d+|\d{1,3}(?:[.,]\d{3})+)$/.test(digits);
  const plain = (text = "0") => text.replace(/[.,]/g, "");
  return [
    ...(withFraction ? [Number(`${plain(withFraction[1])}.${withFraction[2]}`)] : []),
    ...(whole ? [Number(plain(digits))] : []),
  ];
}

/**
 * Reads a frequency as people type it. The tuning range spans less than a factor of 1000,
 * so at most one unit and one meaning of the separators put a number inside it.
 */
export function parseFrequency(text: string): { hz: number } | { error: string } {
  const compact = text.normalize("NFKC").replace(/[\s'’_]/g, "");
  const [, digits = "", prefix, hertz] = /^([\d.,]*\d[.,]?)([kmg])?(hz)?$/i.exec(compact) ?? [];
  const numbers = readings(digits);
  if (numbers.length === 0) return { error: "Type a frequency such as 439.9875, 439,9875 MHz or 169650k." };

  const units = prefix || hertz ? [UNITS[prefix?.toLowerCase() ?? ""] ?? 1] : [1e6, 1e3, 1];
  const hz = numbers.flatMap((number) => units.map((unit) => Math.round(number * unit))).find(isTunable);
  if (hz !== undefined) return { hz };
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
