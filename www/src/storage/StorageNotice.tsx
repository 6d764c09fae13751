import { Notice } from "../ui";
import { keeping, type StorageProblem, storageProblem } from "./database";

const PROBLEMS: Record<StorageProblem, [title: string, remedy: string]> = {
  full: ["This device's storage is full", "Export what you need, then clear the log or free some space."],
  refused: ["The browser refuses to store the log", "Allow this site to keep data, or export what you need."],
  newer: ["The stored log is from a newer PagerLab", "It is left as it is. Reload to get that version."],
  blocked: [
    "An older PagerLab in another tab holds the stored log",
    "Close that tab. Until then the log, the names and the alerts are not available here.",
  ],
};

/** Says why nothing can be stored, if that is so. The children say what follows from it. */
export function StorageNotice({ children }: { children: string }) {
  const [problem, keep] = [storageProblem.value, keeping.value];
  if (!problem || (!keep && problem !== "blocked")) return null;
  const [title, remedy] = PROBLEMS[problem];
  return (
    <Notice tone="warning" title={title}>
      {children} {remedy}
    </Notice>
  );
}
