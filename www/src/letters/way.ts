import type { Charset, Reading } from "#core";

/** All that the codec needs to know to turn codes into letters. */
export interface Way {
  charset: Charset;
  /** For the set "custom": each code, as the character of that number, and then its letter. */
  table?: string;
  reading?: Reading;
}
