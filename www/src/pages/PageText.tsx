import { printable } from "#core";
import { count } from "../ui";

/** A run of lost characters, or one control code. */
const MARKED = /(\uFFFD+|\p{Cc})/u;

/** A page's text, with its gaps marked and its control codes named. Its direction is its own. */
export function PageText({ text, keepLines }: { text: string; keepLines?: boolean }) {
  const parts = text.split(MARKED).map((part, index) => {
    if (index % 2 === 0 || (keepLines && part === "\n")) return part;
    return part.startsWith("\uFFFD") ? (
      <mark class="page-gap" title={`${count(part.length, "character")} lost`}>
        {part}
      </mark>
    ) : (
      <span class="page-control" dir="ltr">
        {printable(part)}
      </span>
    );
  });
  return <bdi>{parts}</bdi>;
}
