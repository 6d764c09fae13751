import { CharsetField, PageTable } from "../../pages";
import { charset, filter, isBusy, itemOf, items, rows, selection, selectRow } from "../../recordings/state";
import { useStore } from "../../state/store";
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

export default function Decode() {
  const started = useStore(items, (all) => all.length > 0);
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

function useShownItem() {
  const recording = useStore(selection, (chosen) => chosen.recording);
  return useStore(items, () => itemOf(recording));
}

function Signal() {
  const item = useShownItem();
  return item?.info ? <Scope key={item.source.id} item={item} info={item.info} /> : null;
}

function Pages() {
  const found = useStore(rows);
  const busy = useStore(items, (all) => all.some(isBusy));
  const onlyName = useStore(items, (all) => (all.length === 1 ? all[0]?.source.hints.name : undefined));
  const selected = useStore(selection, ({ row }) => row);
  const letters = useStore(charset);
  if (found.length === 0 && !busy) return null;
  return (
    <PageTable
      {...{ filter, selected }}
      rows={found}
      charset={letters}
      onCharset={charset.set}
      onSelect={(row) => selectRow(row?.id)}
      exportName={onlyName ? `${onlyName.replace(/\.[^.]*$/, "")}-pages` : "pages"}
      empty="Pages appear here as they are found."
    >
      <div class="charset-choice">
        <CharsetField value={letters} onChange={charset.set} />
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
  const { recording, burst, row: rowId } = useStore(selection);
  // Drawing the inspector is costly, so progress in the same recording must not cause it.
  useStore(items, () => {
    const item = itemOf(recording);
    return item && `${burst !== undefined && item.marks.has(burst)} ${isBusy(item)}`;
  });
  const row = useStore(rows, (all) => (rowId === undefined ? undefined : all.find(({ id }) => id === rowId)));
  const item = itemOf(recording);
  return item && burst !== undefined ? <Transmission item={item} burstId={burst} row={row} /> : null;
}
