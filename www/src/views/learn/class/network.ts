// What the teacher's page and the phones agree on.

/** The slowest speed, since it best survives a room's echoes. */
export const CLASS_MODE = "pocsag512";

/** Besides its own capcode every phone answers to this one, as the pagers of one crew do. */
export const EVERYONE = 100_000;

/** Five digits are easily read out, and two of thirty phones draw the same in only one class of 200. */
export function drawCapcode() {
  return 10_000 + Math.floor(Math.random() * 90_000);
}
