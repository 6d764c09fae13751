import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { type PageRow, PageTable } from "../../pages";
import { usePart } from "../../state/watch";
import { Terms, ViewHeader } from "../../ui";
import { AlertList } from "./AlertList";
import { BurstPanel } from "./BurstPanel";
import { Finder } from "./finder/Finder";
import { HoursPlot } from "./HoursPlot";
import { log, logFilter } from "./log";
import { Notices } from "./Notices";
import { SignalPanel } from "./SignalPanel";
import { SourcePanel } from "./SourcePanel";
import { StorageBar } from "./StorageBar";
import { changeSettings, settings } from "./settings";
import { startVigil } from "./vigil";
import "./live.css";

const TERMS = {
  page: "page",
  capcode: "capcode",
  function: "function",
  pocsag: "POCSAG",
  flex: "FLEX",
  carrier: "carrier",
  db: "dB",
  dongle: "dongle",
  waterfall: "waterfall",
  sigmf: "SigMF",
  dapnet: "DAPNET",
  p2000: "P2000",
};

const selection = signal<number | undefined>(undefined);
const select = (row: PageRow | undefined) => (selection.value = row?.id);

/** Made once, so that a new page does not draw it again. */
const UNDER_LOG = (
  <>
    <HoursPlot />
    <StorageBar />
    <Terms of={TERMS} />
  </>
);

function Log() {
  return (
    <PageTable
      rows={log.value}
      filter={logFilter}
      selected={selection.value}
      onSelect={select}
      charset={usePart(() => settings.value.charset)}
      onCharset={(charset) => changeSettings({ charset })}
      exportName="pagerlab-log"
      newestFirst
      empty="Pages appear here as they arrive."
    >
      {UNDER_LOG}
    </PageTable>
  );
}

function Bits() {
  const selected = selection.value;
  const row = usePart(() => (selected === undefined ? undefined : log.value.findLast(({ id }) => id === selected)));
  return row ? <BurstPanel key={row.id} row={row} /> : null;
}

export default function Live() {
  useLayoutEffect(startVigil, []);
  return (
    <div class="live stack">
      <div class="live-top">
        <ViewHeader title="Live" />
        <SourcePanel />
      </div>
      <SignalPanel />
      {/* Under the scope, so that it does not move when a notice comes and goes. */}
      <div class="live-notices stack">
        <AlertList />
        <Notices />
      </div>
      <Finder />
      <Log />
      <Bits />
    </div>
  );
}
