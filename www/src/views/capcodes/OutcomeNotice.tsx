import { useLayoutEffect, useRef } from "preact/hooks";
import { Button, count, Notice, sentence } from "../../ui";
import { outcome, undo } from "./editing";

const LISTED_BAD_ROWS = 100;

/** What the last import or edit did. */
export function OutcomeNotice() {
  const last = outcome.value;
  const place = useRef<HTMLDivElement>(null);
  // On a phone the form is a screen or more below this, and a change would otherwise show neither its outcome nor Undo.
  const known = useRef(last);
  useLayoutEffect(() => {
    if (last !== known.current) place.current?.scrollIntoView({ block: "nearest" });
  }, [last]);
  if (!last) return null;
  const { tone, title, remarks = [], badRows = [], offers = [], undo: back } = last;
  return (
    <div ref={place} class="entry-outcome">
      <Notice tone={tone} title={title}>
        {remarks.map((remark) => (
          <p key={remark}>{remark}</p>
        ))}
        {badRows.length > 0 && (
          <>
            <p>
              {count(badRows.length, "row")} could not be used
              {badRows.length > LISTED_BAD_ROWS && `, of which these are the first ${LISTED_BAD_ROWS}`}:
            </p>
            {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a list that scrolls must be reachable by keyboard */}
            <ul class="entry-bad-rows" tabIndex={0}>
              {badRows.slice(0, LISTED_BAD_ROWS).map(({ line, text, reason }) => (
                <li key={line}>
                  Line {line}: {sentence(reason)} <code>{text}</code>
                </li>
              ))}
            </ul>
          </>
        )}
        {(back || offers.length > 0) && (
          <div class="cluster">
            {back && (
              <Button small icon="undo" onClick={() => undo(back)}>
                Undo
              </Button>
            )}
            {offers.map(({ label, take }) => (
              <Button key={label} small onClick={take}>
                {label}
              </Button>
            ))}
          </div>
        )}
      </Notice>
    </div>
  );
}
