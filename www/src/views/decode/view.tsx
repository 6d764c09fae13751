import { untracked } from "@preact/signals";
import type { Charset } from "#core";
import { CharsetField, PageTable } from "../../pages";
import {
  charset,
  filter,
  isBusy,
  itemOf,
  items,
  rows,
  selectedRow,
  selection,
  selectRow,
} from "../../recordings/state";
import { usePart } from "../../state/watch";
import { Button, Term, Terms, ViewHeader } from "../../ui";
import { Opener } from "./Opener";
import { Recordings } from "./Recordings";
import { Scope } from "./scope/Scope";
import { goToTransmission, Transmission } from "./Transmission";
import "./decode.css";

const TERMS = {
  page: "page",
  capcode: "capcode",
  function: "function",
  pocsag: "POCSAG",
  flex: "FLEX",
  carrier: "carrier",
  db: "dB",
  iq: "IQ",
};

const setCharset = (chosen: Charset) => (charset.value = chosen);

export default function Decode() {
  const started = usePart(() => items.value.length > 0);
  return (
    <div class="decode stack" data-started={started || undefined}>
      <ViewHeader title="Decode">
        {!started && (
          <>
            Finds the <Term name="page">pages</Term> in a recording of any length. Protocol, speed, polarity and{" "}
            <Term name="carrier">carriers</Term> are found for you.
          </>
        )}
      </ViewHeader>
      <Opener compact={started} />
      {started && <Recordings />}
      <Pages />
      <Signal />
      <Chosen />
    </div>
  );
}

function Signal() {
  const item = usePart(() => itemOf(selection.value.recording));
  return item?.info ? <Scope key={item.source.id} item={item} info={item.info} /> : null;
}

function Pages() {
  const found = rows.value;
  const busy = usePart(() => items.value.some(isBusy));
  const onlyName = usePart(() => (items.value.length === 1 ? items.value[0]?.source.hints.name : undefined));
  const selected = usePart(selectedRow);
  const letters = charset.value;
  if (found.length === 0 && !busy) return null;
  return (
    <PageTable
      {...{ filter, selected }}
      rows={found}
      charset={letters}
      onCharset={setCharset}
      onSelect={(row) => selectRow(row?.id)}
      exportName={onlyName ? `${onlyName.replace(/\.[^.]*$/, "")}-pages` : "pages"}
      empty="Pages appear here as they are found."
    >
      <div class="charset-choice">
        <CharsetField value={letters} onChange={setCharset} />
        {selected === undefined ? (
          <p class="muted">Choose a page to see its bits.</p>
        ) : (
          <Button small onClick={goToTransmission}>
            Go to its bits
          </Button>
        )}
      </div>
      <Terms of={TERMS} />
    </PageTable>
  );
}

function Chosen() {
  const { recording, burst } = selection.value;
  // Drawing the inspector is costly, so progress in the same recording must not cause it.
  usePart(() => {
    const item = itemOf(recording);
    return item && `${burst !== undefined && item.marks.has(burst)} ${isBusy(item)}`;
  });
  const row = usePart(selectedRow);
  const item = untracked(() => itemOf(recording));
  return item && burst !== undefined ? <Transmission item={item} burstId={burst} row={row} /> : null;
}
