import { useLayoutEffect } from "preact/hooks";
import { ViewHeader } from "../../ui";
import { AlertList } from "./AlertList";
import { BurstPanel } from "./BurstPanel";
import { Finder } from "./finder/Finder";
import { HoursPlot } from "./log/HoursPlot";
import { LogNotices } from "./log/LogNotices";
import { LogTable } from "./log/LogTable";
import { StorageBar } from "./log/StorageBar";
import { selection } from "./log/view-state";
import { Notices } from "./Notices";
import { SignalPanel } from "./SignalPanel";
import { SourcePanel } from "./SourcePanel";
import { startVigil } from "./vigil";
import "./live.css";

/** Made once, so that a new page does not draw it again. */
const UNDER_LOG = (
  <>
    <HoursPlot />
    <StorageBar />
  </>
);

function Bits() {
  const row = selection.value;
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
        <LogNotices />
      </div>
      <Finder />
      <LogTable>{UNDER_LOG}</LogTable>
      <Bits />
    </div>
  );
}
