/** What the user's entries make of a page. The matching is Rust's, whose module loads only once there is an entry. */
import type { Matcher, Page, Reception, Verdict } from "#receiver";
import { createStore } from "../state/store";
import { difference, type Entries, entries, entriesLoaded } from "../storage/entries";
import type { StoredEntry } from "../storage/format";
import { errorText } from "../ui/errorText";
import { loadReceiver } from "../wasm/receiver";
import { recipientsOf } from "./recipients";

/** The page gets a turn between slices of this many entries. */
const SLICE = 2000;
const UNKNOWN: Verdict = { name: undefined, colour: undefined, action: "show" };

export interface Rules {
  /** Counts up with each change. */
  revision: number;
  /** Whether any entry hides pages, and whether any alerts. */
  hide: boolean;
  alert: boolean;
  /** Why the entries cannot be applied, if they cannot. */
  failure?: string;
}

/** The entries in force. Whoever shows a verdict subscribes to this. */
export const rules = createStore<Rules>({ revision: 0, hide: false, alert: false });

let matcher: Matcher | undefined;
let inForce: Entries = new Map();
let updating = entriesLoaded;

// Typing a name changes one capcode's entry at each key, and must not cost a new verdict for every page of the log.
const verdicts = new WeakMap<Page, { verdict: Verdict; revision: number }>();
const changedAt = new Map<number, number>();
let allChangedAt = 0;

entries.subscribe(rulesInForce);
void rulesInForce();

/** Settles when the entries as they are now have been put in force, or have failed to be. */
export function rulesInForce(): Promise<void> {
  updating = updating.then(update).catch((error: unknown) => rules.set({ ...rules.get(), failure: errorText(error) }));
  return updating;
}

async function update(): Promise<void> {
  const wanted = entries.get();
  if (wanted === inForce || wanted.size + inForce.size === 0) return;
  matcher ??= new (await loadReceiver()).Matcher();
  const { put, remove } = difference(inForce, wanted);
  for (const id of remove) matcher.remove(id);
  for (const [index, entry] of put.entries()) {
    matcher.insert(entry.id, { ...entry, extra: [] });
    // A hidden tab's timers run a second or a minute late, and an alert may be waiting for this.
    if (index % SLICE === SLICE - 1 && !document.hidden) await new Promise((resolve) => setTimeout(resolve));
  }

  const revision = rules.get().revision + 1;
  const replaced = [...remove, ...put.map(({ id }) => id)].flatMap((id) => inForce.get(id) ?? []);
  noteChange([...put, ...replaced], revision);
  inForce = wanted;
  const actions = new Set([...wanted.values()].map(({ action }) => action));
  rules.set({ revision, hide: actions.has("hide"), alert: actions.has("alert") });
}

function noteChange(changed: StoredEntry[], revision: number): void {
  if (changed.length > SLICE || changed.some(({ capcode }) => !/^\d+$/.test(capcode))) allChangedAt = revision;
  else for (const { capcode } of changed) changedAt.set(Number(capcode), revision);
}

export function verdictOf(row: { reception: Reception }): Verdict {
  if (!matcher) return UNKNOWN;
  const { page } = row.reception;
  const recipients = recipientsOf(row);
  const known = verdicts.get(page);
  const staleBefore = Math.max(allChangedAt, ...recipients.map((capcode) => changedAt.get(capcode) ?? 0));
  if (known && known.revision >= staleBefore) return known.verdict;
  const verdict = matcher.verdict({ recipients, mode: page.mode, function: page.function, text: page.text });
  verdicts.set(page, { verdict, revision: rules.get().revision });
  return verdict;
}
