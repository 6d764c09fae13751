/** What the user's entries make of a page. The matching is Rust's, whose module loads only once there is an entry. */
import { signal } from "@preact/signals";
import pLimit from "p-limit";
import type { Matcher, Verdict } from "#reader";
import type { Page, Reception } from "#receiver";
import { difference, type Entries, entries, entriesLoaded } from "../storage/entries";
import { errorText } from "../ui/errorText";
import { loadReaderModule } from "../wasm/reader";
import { recipientsOf } from "./recipients";

/** The page gets a turn between slices of this many entries. */
const SLICE = 2000;
const UNKNOWN: Verdict = { name: undefined, colour: undefined, action: "show" };

export interface Rules {
  /** Counts up with each change. */
  revision: number;
  entries: Entries;
  /** None until there has been an entry. */
  matcher?: Matcher;
  /** Whether any entry hides pages, and whether any alerts. */
  hide: boolean;
  alert: boolean;
  /** The last revision that may have changed the verdict on any capcode. */
  allChangedAt: number;
  /** Why the entries cannot be applied, if they cannot. */
  failure?: string;
}

/** The entries in force. */
export const rules = signal<Rules>({ revision: 0, entries: new Map(), hide: false, alert: false, allChangedAt: 0 });

const inTurn = pLimit(1);

// Typing a name changes one capcode's entry at each key, and must not cost a new verdict for every page of the log.
const verdicts = new WeakMap<Page, { verdict: Verdict; revision: number }>();
const changedAt = new Map<number, number>();

entries.subscribe(() => void rulesInForce());

/** Settles when the entries as they are now have been put in force, or have failed to be. */
export function rulesInForce(): Promise<void> {
  return inTurn(update).catch((error: unknown) => {
    rules.value = { ...rules.value, failure: errorText(error) };
  });
}

async function update(): Promise<void> {
  await entriesLoaded;
  const [wanted, old] = [entries.value, rules.value];
  if (wanted === old.entries || wanted.size + old.entries.size === 0) return;
  const matcher = old.matcher ?? new (await loadReaderModule()).Matcher();
  const { put, remove } = difference(old.entries, wanted);
  for (const id of remove) matcher.remove(id);
  for (const [index, entry] of put.entries()) {
    matcher.insert(entry.id, { ...entry, extra: [] });
    // A hidden tab's timers run a second or a minute late, and an alert may be waiting for this.
    if (index % SLICE === SLICE - 1 && !document.hidden) await new Promise((resolve) => setTimeout(resolve));
  }

  const revision = old.revision + 1;
  const changed = [...put, ...[...remove, ...put.map(({ id }) => id)].flatMap((id) => old.entries.get(id) ?? [])];
  const isWide = changed.length > SLICE || changed.some(({ capcode }) => !/^\d+$/.test(capcode));
  if (!isWide) for (const { capcode } of changed) changedAt.set(Number(capcode), revision);
  const actions = new Set([...wanted.values()].map(({ action }) => action));
  rules.value = {
    revision,
    entries: wanted,
    matcher,
    hide: actions.has("hide"),
    alert: actions.has("alert"),
    allChangedAt: isWide ? revision : old.allChangedAt,
  };
}

export function verdictOf(row: { reception: Reception }): Verdict {
  const { matcher, revision, allChangedAt } = rules.value;
  if (!matcher) return UNKNOWN;
  const { page } = row.reception;
  const recipients = recipientsOf(row);
  const known = verdicts.get(page);
  const staleBefore = Math.max(allChangedAt, ...recipients.map((capcode) => changedAt.get(capcode) ?? 0));
  if (known && known.revision >= staleBefore) return known.verdict;
  const verdict = matcher.verdict({ recipients, mode: page.mode, function: page.function, text: page.text });
  verdicts.set(page, { verdict, revision });
  return verdict;
}
