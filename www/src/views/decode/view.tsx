import { untracked } from "@preact/signals";
import type { Charset } from "#core";
import { PageTable, useReader } from "../../pages";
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
import { Button, Term, ViewHeader } from "../../ui";
import { Opener } from "./Opener";
import { Recordings } from "./Recordings";
import { Scope } from "./scope/Scope";
import { goToTransmission, inspected, Transmission } from "./Transmission";
import "./decode.css";

const setCharset = (chosen: Charset) => (charset.value = chosen);

export default function Decode() {
  const started = usePart(() => items.value.length > 0);
  const isInspecting = usePart(() => (selection.value.burst ?? selection.value.failure) !== undefined);
  return (
    <div class="decode stack" data-started={started || undefined} data-inspecting={isInspecting || undefined}>
      <ViewHeader title="Decode">
        {!started && (
          <>
            Finds the <Term name="page">pages</Term> in a recording of any length. Protocol, speed, polarity and{" "}
            <Term name="carrier">carriers</Term> are found for you.
          </>
        )}
      </ViewHeader>
      <Opener compact={started} />
      {started && (
        <div class="decode-parts">
          <div class="stack">
            <Recordings />
            <Pages />
          </div>
          <div class="workbench stack" tabIndex={-1}>
            <Signal />
            <Chosen />
          </div>
        </div>
      )}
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
  const reader = useReader(letters, found.length > 0);
  // The inspector shows the text, unless that was joined from several transmissions.
  const isTextShown = usePart(() => {
    const [row, timeline] = [selectedRow(), inspected.value];
    if (!row || timeline?.burst.id !== row.reception.burst || timeline.scene.flipped.size > 0)
      return timeline !== undefined;
    return timeline.scene.atlas.description.pages.some(
      ({ page }) => page.text === reader.shown(row).reception.page.text,
    );
  });
  if (found.length === 0 && !busy) return null;
  return (
    <PageTable
      {...{ filter, selected, isTextShown }}
      withOrigin={onlyName === undefined}
      rows={found}
      charset={letters}
      onCharset={setCharset}
      onSelect={(row) => selectRow(row?.id, true)}
      exportName={onlyName ? `${onlyName.replace(/\.[^.]*$/, "")}-pages` : "pages"}
      empty="Pages appear here as they are found."
    >
      {selected === undefined ? (
        <p class="field-hint">Choose a page to see its signal and its bits.</p>
      ) : (
        <div class="to-bits">
          <Button small onClick={goToTransmission}>
            Go to its bits
          </Button>
        </div>
      )}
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
