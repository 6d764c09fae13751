import type { Description } from "#core";
import { createPreference } from "../state/remembered";

/** The standards count a word's bits from 1 in air order; programs count them by their power of two. */
export type Numbering = "standard" | "weight";

export const numbering = createPreference<Numbering>("numbering", ["standard", "weight"]);

export function bitNumbers({ bit_weights }: Description, way: Numbering): number[] {
  return bit_weights.map((weight, bit) => (way === "weight" ? weight : bit + 1));
}
