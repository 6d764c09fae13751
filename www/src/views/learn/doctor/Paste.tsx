import { signal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { setUrlParams, useUrlParam } from "../../../state/route";
import { Explained, useDump } from "../../../teaching/Explained";
import { Button, TextField, ViewHeader } from "../../../ui";
import { EXAMPLES, type ExampleName, FAULTY_EXAMPLES, SOUND_EXAMPLES } from "./examples";

/** A dump may be somebody's real page, so it stays out of the address until the reader asks for a link. */
const pasted = signal<string | undefined>(undefined);

export function Paste() {
  const [asked] = useUrlParam("example");
  const own = pasted.value;
  const named = Object.hasOwn(EXAMPLES, asked) ? (asked as ExampleName) : undefined;
  const example = named ?? (own === undefined ? SOUND_EXAMPLES[0] : undefined);
  const text = useMemo(() => (example ? EXAMPLES[example].write() : (own ?? "")), [example, own]);
  const { dump, error } = useDump(text);

  const show = (example?: ExampleName) => setUrlParams({ example, word: undefined, bit: undefined, flips: undefined });
  const paste = (text: string) => {
    pasted.value = text;
    show();
  };
  const buttons = (title: string, names: readonly ExampleName[]) => (
    <div class="cluster">
      <span class="caps">{title}</span>
      {names.map((name) => (
        <Button key={name} small aria-pressed={name === example} onClick={() => show(name)}>
          {EXAMPLES[name].title}
        </Button>
      ))}
    </div>
  );
  return (
    <div class="stack">
      <ViewHeader title="Explain a dump">
        Paste one word or a whole transmission, POCSAG or FLEX, as your program printed it. For a recording, see{" "}
        <a href="#/learn/doctor">the doctor</a>.
      </ViewHeader>
      <div class="columns" style={{ "--column": "26rem" }}>
        <TextField
          label="Words in hex or binary"
          value={text}
          onInput={paste}
          error={text.trim() ? error : undefined}
          hint="0x, commas, labels, comments and the output of xxd are all fine."
          multiline
          rows={6}
          mono
        />
        <div class="stack paste-examples">
          {buttons("Examples", SOUND_EXAMPLES)}
          {buttons("With a mistake", FAULTY_EXAMPLES)}
        </div>
      </div>
      {dump && <Explained key={example} dump={dump} own={example !== undefined} />}
    </div>
  );
}
