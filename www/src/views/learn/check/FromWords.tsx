import { useMemo } from "preact/hooks";
import { checkDump, type Message } from "#receiver";
import { useLinkRule } from "../../../state/link";
import { Remembered } from "../../../state/remembered";
import { setUrlParams, useUrlParam } from "../../../state/route";
import { Explained, Remarks, useDump, useLinkedDump } from "../../../teaching/Explained";
import { Button, errorText, Findings, Notice, TextField } from "../../../ui";
import { EXAMPLES, type ExampleName, FAULTY_EXAMPLES, SOUND_EXAMPLES, SYMPTOMS } from "./examples";
import { useMeant, Verdict } from "./Meant";

const MOST_KEPT = 5;

/** The reader's own dumps, the latest first. One may be somebody's real page, so they stay out of the address. */
const pasted = new Remembered(
  "pagerlab.dumps",
  (stored) => (Array.isArray(stored) ? stored.filter((text) => typeof text === "string") : []),
  { area: "sessionStorage" },
);

function show(example?: ExampleName) {
  setUrlParams({
    example,
    dump: undefined,
    transmission: undefined,
    word: undefined,
    bit: undefined,
    flips: undefined,
  });
}

function tryCheck(text: string, meant: Message | undefined) {
  try {
    return { check: checkDump(text, meant) };
  } catch (error) {
    return { refusal: errorText(error) };
  }
}

export function FromWords() {
  const [asked] = useUrlParam("example");
  const linked = useLinkedDump();
  const [own, earlier] = pasted.value;
  const named = Object.hasOwn(EXAMPLES, asked) ? (asked as ExampleName) : undefined;
  const example = linked.isLinked ? undefined : (named ?? (own === undefined ? SOUND_EXAMPLES[0] : undefined));
  const isOwn = !example && !linked.isLinked;
  const text = useMemo(
    () => (example ? EXAMPLES[example].write() : ((isOwn ? own : linked.text) ?? "")),
    [example, isOwn, own, linked.text],
  );
  useLinkRule(() => ({ adds: example && { example } }));
  const { dump, error } = useDump(text);
  const meant = useMeant();
  const { check, refusal } = useMemo(() => tryCheck(text, meant.message), [text, JSON.stringify(meant.message)]);

  // Typing over an example starts a new dump, and leaves the reader's last one as it was.
  const paste = (typed: string) => {
    pasted.change((kept) => [typed, ...kept.slice(Number(isOwn)).filter(Boolean)].slice(0, MOST_KEPT));
    show();
  };
  const goBack = () => (isOwn ? pasted.change(([latest = "", ...rest]) => [...rest, latest]) : show());
  const buttons = (title: string, names: readonly ExampleName[]) => (
    <>
      <span class="caps">{title}</span>
      <div class="cluster">
        {names.map((name) => (
          <Button key={name} small aria-pressed={name === example} onClick={() => show(name)}>
            {EXAMPLES[name].title}
          </Button>
        ))}
      </div>
    </>
  );
  const symptom = FAULTY_EXAMPLES.find((name) => name === example);
  return (
    <>
      {linked.isBroken && (
        <Notice tone="error" title="This link holds no whole dump">
          Mail and chat programs often cut long links short. Ask for it again.
        </Notice>
      )}
      <div class="columns" style={{ "--column": "26rem" }}>
        <div class="stack check-examples">
          <TextField
            label="Words in hex or binary"
            value={text}
            onInput={paste}
            error={text.trim() ? error : undefined}
            hint={
              symptom
                ? `What its maker sees: ${SYMPTOMS[symptom]}`
                : "0x, commas, labels, comments and the output of xxd are all fine."
            }
            multiline
            rows={6}
            mono
          />
          {(isOwn ? earlier : own) && (
            <div>
              <Button small icon="undo" onClick={goBack}>
                {isOwn ? "Back to my earlier words" : "Back to my words"}
              </Button>
            </div>
          )}
        </div>
        <div class="stack check-examples">
          {buttons("Examples", SOUND_EXAMPLES)}
          {buttons("With a mistake", FAULTY_EXAMPLES)}
        </div>
      </div>
      {meant.fields}
      {dump && (
        <>
          {refusal && (
            <Notice tone="error" title="The page that you meant cannot be sent">
              {refusal}
            </Notice>
          )}
          <Findings notes={check?.findings ?? dump.notes} />
          <Remarks dump={dump} />
          {check && (dump.lone_word == null || meant.message) && <Verdict check={check} />}
          <Explained key={example} dump={dump} text={text} own={!isOwn} at={check?.difference} />
        </>
      )}
    </>
  );
}
