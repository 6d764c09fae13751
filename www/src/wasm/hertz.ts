import { parseHertz } from "#core";

/** A radio frequency typed as a number this small is meant in megahertz. */
const BARE_MEGAHERTZ = 1e4;

/** A radio frequency as people type it, such as `439.9875` or `169650k`, in hertz. */
export function parseRadioFrequency(text: string): number | undefined {
  const bare = parseHertz(text);
  return (bare ?? 0) < BARE_MEGAHERTZ ? parseHertz(`${text} MHz`) : bare;
}
