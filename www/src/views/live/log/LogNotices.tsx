import { usePart } from "../../../state/watch";
import { archive, dropped, limit, MOST_UNSAVED, unsaved } from "../../../storage/archive";
import { sizeOf } from "../../../storage/extent";
import { StorageNotice } from "../../../storage/StorageNotice";
import { count, Notice } from "../../../ui";

/** The share of the room from which on the user is warned: at the default limit, some weeks before it is used up. */
const NEARLY_FULL = 0.9;

/** Whatever is about to cost pages, or has. */
export function LogNotices() {
  const [most, lost] = [limit.value, dropped.value];
  const stored = sizeOf(archive.value.pages);
  const isCrowded = usePart(() => unsaved.value.length >= NEARLY_FULL * MOST_UNSAVED);
  return (
    <>
      <StorageNotice>Reception goes on, but new pages last only until this tab closes.</StorageNotice>
      {stored >= NEARLY_FULL * most && (
        <Notice tone="warning" title={stored < most ? "The log is nearly full" : "The log is full"}>
          {stored < most ? `After ${count(most - stored, "more page")}, each` : "Each"} new page deletes the oldest.
          Export what you need and clear the log, or raise its limit under the table.
        </Notice>
      )}
      {(isCrowded || lost > 0) && (
        <Notice
          tone="warning"
          title={lost > 0 ? `Dropped ${count(lost, "unsaved page")}` : "Unsaved pages will soon be dropped"}
        >
          This tab holds the latest {count(MOST_UNSAVED, "page")} that are not stored. Export what you need.
        </Notice>
      )}
    </>
  );
}
