/** The order of the entries in the view, and the search among them. */
import type { Entries } from "../../storage/entries";
import type { StoredEntry } from "../../storage/format";

export const ACTIONS = { show: "Show", alert: "Alert", hide: "Hide" };
export type Action = StoredEntry["action"];
export const ACTION_OPTIONS = Object.entries(ACTIONS).map(([value, label]) => ({ value: value as Action, label }));

/** Worked out once for each entry, at the first search, so that a key press costs only the comparisons. */
const searched = new WeakMap<StoredEntry, string>();

function wordsOf(entry: StoredEntry): string {
  let words = searched.get(entry);
  if (words === undefined) {
    words = [entry.text, entry.name, entry.agency].join("\n").toLowerCase();
    searched.set(entry, words);
  }
  return words;
}

function lowestCapcode({ capcode }: StoredEntry): number {
  if (!capcode) return -1;
  const plain = Number(capcode);
  if (!Number.isNaN(plain)) return plain;
  return Number(capcode.replace(/[*%]/, "?".repeat(Math.max(0, 8 - capcode.length))).replace(/\D/g, "0"));
}

/** Rules for any capcode first, then by the lowest capcode that each is for. */
export function sorted(entries: Entries): StoredEntry[] {
  return [...entries.values()]
    .map((entry) => ({ entry, order: lowestCapcode(entry) }))
    .sort((a, b) => a.order - b.order || a.entry.id - b.entry.id)
    .map(({ entry }) => entry);
}

/** Lists pad capcodes with zeros to this length, or further. */
const PADDED_DIGITS = 7;

/** A word that starts with a zero is the start of a padded capcode. Any other may stand anywhere in it. */
function inCapcode(word: string, capcode: string): boolean {
  if (!word.startsWith("0")) return capcode.includes(word);
  return capcode !== "" && capcode.padStart(Math.max(PADDED_DIGITS, word.length), "0").startsWith(word);
}

/** The entries whose lines hold every word of `search`, and that have this action if one is given. */
export function found(entries: StoredEntry[], search: string, action: Action | undefined): StoredEntry[] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  return entries.filter(
    (entry) =>
      (!action || entry.action === action) &&
      words.every((word) => inCapcode(word, entry.capcode) || wordsOf(entry).includes(word)),
  );
}
