import { useMemo, useState } from "preact/hooks";
import type { Character, Description } from "#core";
import { visible } from "../../inspector/format";
import { useUrlParam } from "../../shell/route";
import { Badge, Checkbox, Findings, Panel, Segmented, TextField } from "../../ui";
import { Bits } from "../Bits";
import { Challenge, notYet, solved } from "../Challenge";
import { useUrlChoice, useUrlFlag } from "../params";
import { NumberField, Pager, Prose, Try } from "../parts";
import { alpha, facts, firstWord, numeric, present, sample, spelt, trySample, useSample, wordAt } from "../specimen";

const TO = { mode: "pocsag1200", capcodes: "8" } as const;

const widthOf = ({ spans }: Character) => spans.reduce((sum, { length }) => sum + length, 0);
const charactersOf = ({ pages }: Description) => present(pages[0]).characters;

export function Text() {
  const [kind, setKind] = useUrlChoice("kind", ["text", "digits"]);
  const [text, setText] = useUrlParam(kind, kind === "text" ? "Hello" : "555-0157");
  const [mistaken, setMistaken] = useUrlFlag("mistake");
  const specimen = { ...TO, content: kind === "text" ? alpha(text) : numeric(text) };
  const meant = useSample(specimen);
  const { description } = useSample({ ...specimen, mistake: mistaken ? "high-bit-first" : undefined });
  const { page, words } = present(description.pages[0]);
  const meantPage = present(meant.description.pages[0]).page;
  // A pager does not guess: it reads the bits in the way that it is programmed for.
  const displayed = page.kind === meantPage.kind ? page : { ...page, text: page.other_reading ?? "" };
  const characters = charactersOf(meant.description);
  const [pointed, setFollowed] = useState<number>();
  // A character that is split over two words shows the most.
  const followed = pointed ?? characters.findIndex(({ spans }) => spans.length > 1);
  const [letterBits, digitBits] = useMemo(
    () =>
      [alpha, numeric].map((content) =>
        widthOf(present(charactersOf(sample({ ...TO, content: content("1") }).description)[0])),
      ),
    [],
  );
  const sentBits = ({ spans }: Character) =>
    spans.map(({ word, start, length }) => wordAt(description, word).bits.slice(start, start + length)).join("");

  return (
    <>
      <Prose>
        <p>
          <dfn>Message words</dfn> follow the address word, with {facts().data_bits - 1} bits of content each. A letter
          takes the {letterBits} bits of its ASCII code. A page of digits alone can make do with {digitBits} bits each.
          Characters are packed end to end, so a letter often begins in one word and ends in the next.
        </p>
        <p>
          Here is the trap. The address is sent high bit first, as we write numbers. But each character goes in{" "}
          <em>low bit first</em>: backwards.
        </p>
      </Prose>
      <Try>
        Type something, and point at a letter to find it in the words. Then make the classic mistake, and send it high
        bit first. Every word stays valid, so nothing warns the sender.
      </Try>
      <Panel title="From characters to words">
        <div class="stack">
          <div class="controls">
            <TextField label="Message" value={text} onInput={setText} error={meant.textError} />
            <Segmented
              label="Send as"
              value={kind}
              onChange={setKind}
              options={[
                { value: "text", label: "Text" },
                { value: "digits", label: "Digits" },
              ]}
            />
            <Checkbox label="Send high bit first" checked={mistaken} onChange={setMistaken} />
          </div>
          <div class="letters">
            <div class="letter muted" aria-hidden="true">
              <b>&nbsp;</b>
              <span>Its code</span>
              <span>As sent</span>
            </div>
            {characters.map((character, index) => (
              <button
                key={index}
                type="button"
                class="letter"
                data-kind={character.fill ? "fill" : "text"}
                data-lit={index === followed || undefined}
                onPointerEnter={() => setFollowed(index)}
                onFocus={() => setFollowed(index)}
              >
                <b>{visible(character.text)}</b>
                <span>{character.code?.toString(2).padStart(widthOf(character), "0")}</span>
                <span>{sentBits(character)}</span>
              </button>
            ))}
          </div>
          {words.slice(1).map((index, place) => (
            <MessageWord
              key={index}
              number={place + 1}
              index={index}
              sent={description}
              meant={meant.description}
              followed={followed}
              onFollow={setFollowed}
            />
          ))}
          <Pager page={displayed} sent={meantPage.text} />
          <Findings notes={page.notes} linked={false} />
        </div>
      </Panel>
      <Prose title="Where a message ends">
        <p>
          A message has no length. It runs on through other pagers’ frames, pauses for each sync word, and ends at the
          next address or idle word. What is left of its last word is <dfn>fill</dfn>. After text that is zeros, which
          spell the invisible code NUL. After digits it must be spaces, since zeros would be shown as part of the
          number.
        </p>
        <p>
          Nothing on air says whether a message is text or digits. A pager is programmed to know; a decoder has to see
          which reading makes sense.
        </p>
      </Prose>
      <ReadByHand />
    </>
  );
}

interface MessageWordProps {
  number: number;
  index: number;
  sent: Description;
  meant: Description;
  /** The character that the reader has pointed at. */
  followed: number | undefined;
  onFollow: (character: number) => void;
}

/** A word as it was `sent`, cut into the characters that were `meant`. */
function MessageWord({ number, index, sent, meant, followed, onFollow }: MessageWordProps) {
  const { bits, hex, status } = wordAt(sent, index);
  const fields = spelt(meant, index).map(({ character, ...field }) =>
    character === undefined ? field : { ...field, lit: character === followed, onPoint: () => onFollow(character) },
  );
  return (
    <div>
      <p class="word-caption">
        <span class="caps">Message word {number}</span> <span class="mono">{hex}</span>{" "}
        {status === "clean" && <Badge tone="success">Valid</Badge>}
      </p>
      <Bits bits={bits} fields={fields} />
    </div>
  );
}

function ReadByHand() {
  const { description } = useMemo(() => sample({ ...TO, content: numeric("41729") }), []);
  const word = firstWord(description, "message");
  const [answer, setAnswer] = useUrlParam("answer");

  const check = () => {
    const outcome = trySample({ ...TO, content: numeric(answer.trim()) });
    if ("reason" in outcome) return notYet(outcome.reason);
    if (outcome.description.bits === description.bits)
      return solved(`${answer} encodes to ${word.hex}: this very word.`);
    const yours = charactersOf(outcome.description);
    const wrong = charactersOf(description).findIndex(({ code }, place) => code !== yours[place]?.code);
    if (wrong < 0) return notYet("That is more than one word holds.");
    return notYet(
      `That encodes to ${firstWord(outcome.description, "message").hex}. Look at digit ${wrong + 1} again.`,
    );
  };
  return (
    <Challenge
      lesson="text"
      task="This message word holds a number to call back. Read it."
      hint="Within each digit, the leftmost bit counts 1, the next 2, then 4 and 8."
      check={check}
    >
      <Bits
        bits={word.bits}
        fields={word.fields.map((field) => (field.kind === "text" ? { ...field, label: "Digit" } : field))}
      />
      <div class="controls">
        <NumberField label="The number" value={answer} onInput={setAnswer} />
      </div>
    </Challenge>
  );
}
