import { type PageRow, PageTable } from "../pages";
import { createStore, useStore } from "../shell/store";
import { ViewHeader } from "../ui";
import { BurstPanel } from "./BurstPanel";
import { log, logFilter } from "./log";
import { Notices } from "./Notices";
import { SignalPanel } from "./SignalPanel";
import { SourcePanel } from "./SourcePanel";
import { StorageBar } from "./StorageBar";
import "./live.css";

const selection = createStore<number | undefined>(undefined);
const select = (row: PageRow | undefined) => selection.set(row?.id);

function Log() {
  return (
    <PageTable
      rows={useStore(log)}
      filter={logFilter}
      selected={useStore(selection)}
      onSelect={select}
      exportName="pagerlab-log"
      newestFirst
      empty="Pages appear here as they arrive."
    >
      <StorageBar />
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
    <div class="stack">
      <ViewHeader title="Live" lede="Plug in an RTL-SDR or an audio cable, and watch the pages arrive." />
      <div class="live-top">
        <SourcePanel />
        <div class="live-main">
          <div class="live-notices stack">
            <Notices />
          </div>
          <SignalPanel />
        </div>
      </div>
      <Log />
      <Bits />
    </div>
  );
}
