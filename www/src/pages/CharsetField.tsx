import type { Charset } from "#core";
import { charsetOptions } from "../letters/options";
import { SelectField } from "../ui";
import { choices, knownCharset } from "./choices";

/** The character set for all of a table's pages. */
export function CharsetField({ value, onChange }: { value: string | undefined; onChange: (charset: Charset) => void }) {
  const { table } = choices.value;
  return (
    <SelectField
      label="Character set"
      hint="For all pages."
      value={knownCharset(value, table) ?? "ascii"}
      options={charsetOptions(table?.name)}
      onChange={onChange}
    />
  );
}
