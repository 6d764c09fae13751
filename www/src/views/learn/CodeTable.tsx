import { useMemo } from "preact/hooks";
import { worksheet } from "#receiver";
import { alpha, numeric } from "../../teaching/specimen";

/** The printable characters of a page of text or of digits, by code. */
export const codesOf = (digits: boolean) => worksheet(0, (digits ? numeric : alpha)("")).table;

/** Each code high bit first, as it is before its reversal. */
export function CodeTable({ digits }: { digits: boolean }) {
  const table = useMemo(() => codesOf(digits), [digits]);
  return (
    <ul class="code-table" aria-label={digits ? "Codes for digits" : "Codes for text"}>
      {table.map(({ text, bits }) => (
        <li key={bits}>
          <b>{text === " " ? <small>space</small> : text}</b> {bits}
        </li>
      ))}
    </ul>
  );
}
