import { useRef } from "preact/hooks";
import type { Page } from "#receiver";
import { changeEntries, type Entries, entries, newId } from "../storage/entries";
import { BLANK_ENTRY, type StoredEntry } from "../storage/format";
import { modeInfo } from "../wasm/modes";

/** As the capcodes view allows. */
const LONGEST_NAME = 300;

/** The entry for just this capcode that applies to the page whatever its text; of several, the one that names it. */
function ownEntry(all: Entries, capcode: string, page: Page): StoredEntry | undefined {
  const { protocol } = modeInfo(page.mode);
  const breadth = (entry: StoredEntry) =>
    4 * Number(!entry.name && !entry.agency) + 2 * Number(entry.function == null) + Number(!entry.protocol);
  return [...all.values()]
    .filter((entry) => entry.capcode === capcode && !entry.text)
    .filter((entry) => (entry.function ?? page.function) === page.function && (entry.protocol ?? protocol) === protocol)
    .sort((a, b) => breadth(a) - breadth(b) || a.id - b.id)[0];
}

/** Names one of a page's capcodes as the user types. */
export function NameField({ capcode, page }: { capcode: number; page: Page }) {
  const all = entries.value;
  // Emptying the field must not turn it to another entry for the same capcode.
  const id = useRef<number | undefined>(undefined);
  const entry = id.current === undefined ? ownEntry(all, String(capcode), page) : all.get(id.current);

  const rename = (typed: string) => {
    id.current ??= entry?.id ?? newId();
    // A name must leave the action as it is, whatever wider entry decides that.
    const old = entry ?? { ...BLANK_ENTRY, capcode: String(capcode), overrules: false };
    const named = { ...old, id: id.current, name: typed.trim() };
    const onlyNames = named.action === "show" && named.overrules === false;
    const saysNothing = onlyNames && !named.name && !named.agency && !named.colour && !named.extra.length;
    void changeEntries(saysNothing ? { remove: [named.id] } : { put: [named] });
  };
  return (
    <label class="page-naming">
      <span class="mono">
        <span class="visually-hidden">Name for </span>
        {capcode}
      </span>
      <input
        type="text"
        defaultValue={entry?.name}
        placeholder="Give it a name"
        maxLength={LONGEST_NAME}
        autocomplete="off"
        spellcheck={false}
        onInput={(event) => rename(event.currentTarget.value)}
      />
    </label>
  );
}
