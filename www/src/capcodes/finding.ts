/** The order of the entries in the view, and the search among them. */
import type { Entries } from "../storage/entries";
import type { StoredEntry } from "../storage/format";

export const ACTIONS = { show: "Show", alert: "Alert", hide: "Hide" };
export type Action = StoredEntry["action"];
export const ACTION_OPTIONS = Object.entries(ACTIONS).map(([value, label]) => ({ value: value as Action, label }));

/** Worked out once for each entry, so that a key press in the search costs only the comparisons. */
const indexes = new WeakMap<StoredEntry, { order: number; words: string }>();

function indexOf(entry: StoredEntry) {
  let index = indexes.get(entry);
  if (!index) {
    const { capcode, text, name, agency, extra } = entry;
    // Lists pad capcodes with zeros, and so may someone who searches.
    const words = [capcode.padStart(9, "0"), text, name, agency, ...extra.map(([, value]) => value)];
    const lowest = capcode.replace(/[*%]/, "?".repeat(Math.max(0, 8 - capcode.length))).replace(/\D/g, "0");
    index = { order: capcode ? Number(lowest) : -1, words: words.join("\n").toLowerCase() };
    indexes.set(entry, index);
  }
  return index;
}

/** Rules for any capcode first, then by the lowest capcode that each is for. */
export function sorted(entries: Entries): StoredEntry[] {
  return [...entries.values()]
    .map((entry) => ({ entry, order: indexOf(entry).order }))
    .sort((a, b) => a.order - b.order || a.entry.id - b.entry.id)
    .map(({ entry }) => entry);
}

/** The entries that hold every word of `search`, and have this action if one is given. */
export function found(entries: StoredEntry[], search: string, action: Action | undefined): StoredEntry[] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  return entries.filter(
    (entry) => (!action || entry.action === action) && words.every((word) => indexOf(entry).words.includes(word)),
  );
}
