import { type PageRow, PageTable } from "../../pages";
import { createStore, useStore } from "../../state/store";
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
import "./vigil";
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

const selection = createStore<number | undefined>(undefined);
const select = (row: PageRow | undefined) => selection.set(row?.id);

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
      rows={useStore(log)}
      filter={logFilter}
      selected={useStore(selection)}
      onSelect={select}
      charset={useStore(settings, ({ charset }) => charset)}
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
  const selected = useStore(selection);
  const row = useStore(log, (rows) =>
    selected === undefined ? undefined : rows.findLast(({ id }) => id === selected),
  );
  return row ? <BurstPanel key={row.id} row={row} /> : null;
}

export default function Live() {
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
