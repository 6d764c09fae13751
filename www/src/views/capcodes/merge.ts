/** Adding a list to the entries that the user has, without losing any of those. */
import type { Rule } from "#receiver";
import { type Change, type Entries, newId } from "../../storage/entries";
import type { StoredEntry } from "../../storage/format";

export interface Merge {
  added: StoredEntry[];
  /** How many of the rules said nothing new. */
  known: number;
  /** Stored entries that are for the same pages as an added one, and win over it; with the first such added one. */
  rivals: Map<StoredEntry, StoredEntry>;
}

const pagesOf = (rule: Rule) => [rule.capcode, rule.function, rule.protocol, rule.text.toLowerCase()].join("\n");

/** A list that has no colours or actions does not contradict those that the user has given since. */
function covers(entry: StoredEntry, { name, agency, colour, action }: Rule): boolean {
  const sameLook = !colour || colour === entry.colour;
  return name === entry.name && agency === entry.agency && sameLook && (action === "show" || action === entry.action);
}

/** Field by field, which is several times as fast as a spread. JSON has null where an entry has undefined. */
function entryOf(rule: Rule): StoredEntry {
  const { capcode, text, name, agency, colour, action, overrules, extra } = rule;
  const [wanted, protocol] = [rule.function ?? undefined, rule.protocol ?? undefined];
  return { id: newId(), capcode, function: wanted, protocol, text, name, agency, colour, action, overrules, extra };
}

export function merge(stored: Entries, rules: Rule[]): Merge {
  const byPages = new Map<string, StoredEntry[]>();
  for (const entry of stored.values()) {
    const key = pagesOf(entry);
    if (!byPages.get(key)?.push(entry)) byPages.set(key, [entry]);
  }
  const [added, confirmed, rivals] = [[] as StoredEntry[], new Set<StoredEntry>(), new Map<StoredEntry, StoredEntry>()];
  for (const rule of rules) {
    const others = (byPages.size > 0 && byPages.get(pagesOf(rule))) || [];
    const same = others.find((other) => covers(other, rule));
    if (same) {
      confirmed.add(same);
      continue;
    }
    const entry = entryOf(rule);
    added.push(entry);
    for (const other of others) if (!rivals.has(other)) rivals.set(other, entry);
  }
  for (const entry of confirmed) rivals.delete(entry);
  return { added, known: rules.length - added.length, rivals };
}

/** Puts the added entries in place of their rivals. A colour or an action that the list lacks is kept, as is an alert. */
export function replacingRivals(rivals: Merge["rivals"]): Change {
  const put = [...rivals].map(([old, added]) => {
    const { action, overrules } = added.action === "show" || old.action === "alert" ? old : added;
    return { ...added, colour: added.colour || old.colour, action, overrules };
  });
  return { put, remove: [...rivals.keys()].map(({ id }) => id) };
}
