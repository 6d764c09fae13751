import { clockText, dayText } from "../../../pages/words";
import { archive } from "../../../storage/archive";
import { sizeOf } from "../../../storage/extent";
import { Button, count } from "../../../ui";
import { NEWEST, OLDEST, type Sheet, type Start } from "./sheet";

const moment = (ms: number) => `${dayText(ms, true)}, ${clockText(ms)}`;

/** Which part of a long log the table shows, and the way to the rest. */
export function SheetBar({ sheet, onGo }: { sheet: Sheet; onGo: (start: Start) => void }) {
  const [log, found, searching] = [archive.value.pages, sheet.found.value, sheet.searching.value];
  const [oldest, newest] = [found.shown[0]?.row, found.shown.at(-1)?.row];
  const go = (label: string, start: Start, disabled: boolean) => (
    <Button small variant="quiet" disabled={disabled} onClick={() => onGo(start)}>
      {label}
    </Button>
  );
  return (
    <nav class="log-sheets cluster" aria-label="Parts of the log">
      <span class="muted">
        {searching || sheet.isStopped || !oldest || !newest
          ? `Found ${found.shown.length.toLocaleString("en")} in the ${count(sizeOf(found), "page")} searched so far`
          : `Showing ${count(found.shown.length, "page")}, from ${moment(oldest.receivedAt)} to ${found.following ? "now" : moment(newest.receivedAt)}`}
      </span>
      {(searching || sheet.isStopped) && (
        <Button small onClick={() => (searching ? sheet.stop() : sheet.resume())}>
          {searching ? "Stop the search" : "Search on"}
        </Button>
      )}
      <span>
        {go("Newest", NEWEST, found.following)}
        {go("Newer", { above: found.last }, found.following)}
        {go("Older", { below: found.first }, found.first <= log.first)}
        {go("Oldest", OLDEST, found.first <= log.first)}
      </span>
    </nav>
  );
}
