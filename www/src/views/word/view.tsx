import { useLayoutEffect, useState } from "preact/hooks";
import { useLinkRule } from "../../state/link";
import { formatRoute, type ViewProps } from "../../state/route";
import { Explained, Remarks, useDump, useLinkedDump } from "../../teaching/Explained";
import { facts, firstWord, sample } from "../../teaching/specimen";
import { Findings, TextField, ViewHeader } from "../../ui";
import "./word.css";

export { loadReceiver as prepare } from "../../wasm/receiver";

function example() {
  const { description } = sample({ mode: "pocsag1200", capcodes: "8", function: 3, content: { kind: "tone" } });
  return firstWord(description, "address").hex;
}

/** `#/word/<hex>`: one word, explained. */
export default function Word({ path }: ViewProps) {
  const linked = useLinkedDump().text ?? (path.join(" ") || example());
  const [text, setText] = useState(linked);
  useLayoutEffect(() => setText((typed) => (typed.trim() === linked ? typed : linked)), [linked]);
  const { dump, error } = useDump(text);
  const isOneWord = dump?.lone_word != null;
  useLinkRule(() => ({ embeds: isOneWord }));

  // Only a single word goes into the address: a whole dump may be somebody's page.
  useLayoutEffect(() => {
    if (!isOneWord || text.trim() === linked) return;
    location.replace(formatRoute({ view: "word", path: [text.trim()], params: new URLSearchParams() }));
  }, [dump]);

  return (
    <div class="word-view stack">
      <ViewHeader title="One word">
        What {facts().word_bits} bits say by themselves. There is more in{" "}
        <a href="#/learn/codeword">the lesson on codewords</a>, and a place to{" "}
        <a href="#/learn/check">check a whole dump</a>.
      </ViewHeader>
      <div class="controls not-embedded">
        <TextField label="The word, in hex or binary" value={text} onInput={setText} error={error} mono />
      </div>
      {dump && <Findings notes={dump.notes} />}
      {dump && <Remarks dump={dump} />}
      {dump && <Explained dump={dump} text={text} own={isOneWord} />}
    </div>
  );
}
