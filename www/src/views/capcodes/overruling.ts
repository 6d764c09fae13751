/** Which entries silence which alerts. Rust knows; here it is put to the user, whose choice alone may do that. */
import { computed } from "@preact/signals";
import { checkRule } from "#reader";
import { rules } from "../../names/verdicts";
import type { StoredEntry } from "../../storage/format";

/** By an entry's id: for an alert, the entries that overrule it; for any other, the alerts that it overrules. */
export const overrulings = computed(() => {
  const { matcher, entries, alert } = rules.value;
  const others = new Map<number, StoredEntry[]>();
  const note = (id: number, otherId: number) => {
    const other = entries.get(otherId);
    if (other && !others.get(id)?.push(other)) others.set(id, [other]);
  };
  for (const pair of (alert && matcher?.overrulings()) || []) {
    note(pair.entry, pair.alert);
    note(pair.alert, pair.entry);
  }
  return others;
});

/** The alerts in force that an entry, saved or not, would silence for some pages if it overruled. */
export function alertsOver(entry: StoredEntry): StoredEntry[] {
  const { matcher, entries, alert } = rules.value;
  if (!matcher || !alert || entry.action === "alert") return [];
  try {
    const ids = [...matcher.alertsOver(checkRule({ ...entry, extra: [] }))];
    return ids.filter((id) => id !== entry.id).flatMap((id) => entries.get(id) ?? []);
  } catch {
    // It is still being typed. Saving it names the fault.
    return [];
  }
}

/**
 * For a change of many entries, which nobody has looked at one by one: `put` silences no alert that it leaves in force.
 * `held` are those of its entries that could, if the user wishes it.
 */
export function sparingAlerts(changed: readonly StoredEntry[]): { put: StoredEntry[]; held: StoredEntry[] } {
  const replaced = new Set(changed.map(({ id }) => id));
  const held: StoredEntry[] = [];
  const put = changed.map((entry) => {
    if (entry.overrules === false || alertsOver(entry).every(({ id }) => replaced.has(id))) return entry;
    const spared = { ...entry, overrules: entry.action === "hide" ? false : undefined };
    held.push(spared);
    return spared;
  });
  return { put, held };
}

const LISTED = 3;

/** Such as `200???, “fire” and 2 more`. */
export function listOf(entries: readonly StoredEntry[]): string {
  const named = entries
    .slice(0, LISTED)
    .map(({ capcode, text }) => [capcode, text && `“${text}”`].filter(Boolean).join(" "));
  return (
    named.join(", ") + (entries.length > LISTED ? ` and ${(entries.length - LISTED).toLocaleString("en")} more` : "")
  );
}
