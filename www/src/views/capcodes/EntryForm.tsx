import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { entries, newId } from "../../storage/entries";
import type { StoredEntry } from "../../storage/format";
import { Button, errorText, Notice, Segmented, SelectField, sentence, TextField } from "../../ui";
import { loadReaderModule } from "../../wasm/reader";
import { changeDraft, drafts, dropDraft, NEW } from "./drafts";
import { edit } from "./editing";
import { ACTION_OPTIONS } from "./finding";
import { OverruleField } from "./OverruleField";

const ANY = "";
const COLOURS = ["red", "orange", "gold", "green", "teal", "blue", "purple", "grey"];
const FUNCTIONS = [
  { value: ANY, label: "Any" } as const,
  ...[0, 1, 2, 3].map((value) => ({ value, label: `${value}` })),
];
const PROTOCOLS = [
  { value: ANY, label: "Any" },
  { value: "pocsag", label: "POCSAG" },
  { value: "flex", label: "FLEX" },
] as const;

/** A warning where another entry is for the same pages, and so may keep this one from taking effect. */
function twinWarnings({ id, capcode, text, function: pageFunction }: StoredEntry): string[] {
  const hasTwin = [...entries.value.values()].some(
    (other) => other.id !== id && other.capcode === capcode && other.text === text && other.function === pageFunction,
  );
  return hasTwin
    ? ["Another entry is for the same pages. If either alerts, they alert; otherwise that one may win."]
    : [];
}

interface EntryFormProps {
  entry: StoredEntry;
  /** Whether it was chosen by pointer. Someone who steps through the table by keys must keep that in sight. */
  isClicked: boolean;
  onClose: () => void;
}

/** Edits one entry. Give each its own, by key. */
export function EntryForm({ entry, isClicked, onClose }: EntryFormProps) {
  const fresh = entry.id === NEW;
  const draft = { ...entry, ...drafts.value.get(entry.id) };
  const [error, setError] = useState<string>();
  const form = useRef<HTMLFormElement>(null);
  const change = (part: Partial<StoredEntry>) => changeDraft(entry.id, part);
  const close = () => {
    dropDraft(entry.id);
    onClose();
  };
  useLayoutEffect(() => {
    // On a narrow screen the form stands under the table.
    if (fresh || isClicked) form.current?.scrollIntoView({ block: "nearest" });
    if (fresh) form.current?.querySelector("input")?.focus();
  }, []);

  const save = async (event: Event) => {
    event.preventDefault();
    try {
      const checked = { ...draft, ...(await loadReaderModule()).checkRule(draft), id: fresh ? newId() : entry.id };
      close();
      await edit(
        { put: [checked] },
        {
          tone: "success",
          title: `Saved the entry for ${checked.capcode || checked.text}`,
          remarks: twinWarnings(checked),
        },
      );
    } catch (failure) {
      setError(sentence(errorText(failure)));
    }
  };
  const remove = () => {
    close();
    void edit(
      { remove: [entry.id] },
      { tone: "success", title: `Deleted the entry for ${entry.capcode || entry.text}` },
    );
  };
  const colours = [...new Set(["", ...COLOURS, entry.colour])].map((value) => ({ value, label: value || "None" }));
  const title = fresh ? "New entry" : "Selected entry";

  return (
    <form ref={form} class="page-detail entry-form stack" aria-label={title} onSubmit={save}>
      <header>
        <h3 class="caps">{title}</h3>
        <Button variant="quiet" small icon="close" aria-label="Close without saving" onClick={close} />
      </header>
      <TextField
        label="Capcode"
        mono
        hint="? is any digit, * any digits. Empty means every capcode."
        value={draft.capcode}
        onInput={(capcode) => change({ capcode })}
      />
      <TextField
        label="Text to match"
        mono
        hint="Optional. & joins phrases; ^ is the start of the page."
        value={draft.text}
        onInput={(text) => change({ text })}
      />
      <TextField label="Name" value={draft.name} onInput={(name) => change({ name })} />
      <div class="columns">
        <TextField label="Agency" value={draft.agency} onInput={(agency) => change({ agency })} />
        <SelectField label="Colour" value={draft.colour} options={colours} onChange={(colour) => change({ colour })} />
        <SelectField<number | typeof ANY>
          label="Function"
          value={draft.function ?? ANY}
          options={FUNCTIONS}
          onChange={(value) => change({ function: value === ANY ? undefined : value })}
        />
        <SelectField
          label="Protocol"
          value={draft.protocol ?? ANY}
          options={PROTOCOLS}
          onChange={(protocol) => change({ protocol: protocol || undefined })}
        />
      </div>
      <Segmented
        label="Action"
        value={draft.action}
        options={ACTION_OPTIONS}
        onChange={(action) => change({ action, overrules: action === entry.action ? entry.overrules : undefined })}
      />
      <OverruleField draft={draft} onChange={(overrules) => change({ overrules })} />
      {error && <Notice tone="error">{error}</Notice>}
      <div class="cluster">
        <Button type="submit" variant="primary">
          Save
        </Button>
        {!fresh && <Button onClick={remove}>Delete</Button>}
      </div>
      <dl>
        {entry.extra.map(([term, value]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </form>
  );
}
