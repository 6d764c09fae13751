import { useEffect, useRef, useState } from "preact/hooks";
import { keeping } from "../../storage/database";
import { clearEntries, entries } from "../../storage/entries";
import { PAGE_CAPS } from "../../storage/format";
import { StorageNotice } from "../../storage/StorageNotice";
import { Button, Checkbox, count } from "../../ui";
import { clearLog, log, setKeeping } from "./log";

function ClearQuestion({ onDone }: { onDone: () => void }) {
  const [pages, named] = [log.value.length, entries.value.size];
  const question = useRef<HTMLFieldSetElement>(null);
  useEffect(() => question.current?.querySelector<HTMLElement>("button:last-child")?.focus(), []);
  const clear = (...steps: (() => Promise<unknown>)[]) => {
    for (const step of steps) void step();
    onDone();
  };
  return (
    <fieldset ref={question} class="cluster" aria-label="Clear the log">
      <span>This cannot be undone.</span>
      <Button small onClick={() => clear(clearLog)}>
        Delete {count(pages, "page")}
      </Button>
      {named > 0 && (
        <Button small onClick={() => clear(clearLog, clearEntries)}>
          Delete pages and {count(named, "name")}
        </Button>
      )}
      <Button small variant="quiet" onClick={onDone}>
        Cancel
      </Button>
    </fieldset>
  );
}

/** What is kept on the device, and the ways to keep less. */
export function StorageBar() {
  const keep = keeping.value;
  const [asking, setAsking] = useState(false);
  const bar = useRef<HTMLDivElement>(null);
  const answered = () => {
    setAsking(false);
    bar.current?.querySelector<HTMLElement>(":scope > button")?.focus();
  };
  return (
    <>
      <StorageNotice>Reception goes on, but new pages last only until this tab closes.</StorageNotice>
      <div ref={bar} class="live-storage cluster">
        <Checkbox label="Keep nothing" checked={!keep} onChange={(nothing) => setKeeping(!nothing)} />
        <span class="muted">
          {keep
            ? `The latest ${count(PAGE_CAPS.pages, "page")} and your names are kept, on this device only.`
            : "Nothing is stored. Pages and names last until this tab closes."}
        </span>
        <Button small aria-expanded={asking} onClick={() => setAsking(!asking)}>
          Clear
        </Button>
        {asking && <ClearQuestion onDone={answered} />}
      </div>
    </>
  );
}
