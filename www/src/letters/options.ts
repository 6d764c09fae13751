import { type Charset, charsets } from "#core";
import type { Option } from "../ui";

/** Every character set, and last the user's own table if it is given a label. */
export function charsetOptions(custom?: string): Option<Charset>[] {
  const known = charsets().map(({ charset, label }) => ({ value: charset, label }));
  return custom === undefined ? known : [...known, { value: "custom", label: custom }];
}
