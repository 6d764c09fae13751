import { useMemo, useState } from "preact/hooks";
import type { Character, Description } from "#core";
import { visible } from "../../../inspector/format";
import { useUrlParam } from "../../../state/route";
import {
  alpha,
  facts,
  firstWord,
  numeric,
  present,
  sample,
  spelt,
  ungrouped,
  useSample,
  wordAt,
} from "../../../teaching/specimen";
import { Badge, Checkbox, Disclosure, Findings, Panel, Segmented, Term } from "../../../ui";
import { Bits } from "../Bits";
import { Challenge, type Draw, Drawn, notYet, solved, useAnswer } from "../Challenge";
import { CodeTable } from "../CodeTable";
import { FIRST_DIGITS, useExample } from "../example";
import { useUrlChoice, useUrlFlag } from "../params";
import { MessageField, NumberField, Pager, Prose, Try } from "../parts";

const TO = { mode: "pocsag1200", capcodes: "8" } as const;

const widthOf = ({ spans }: Character) => spans.reduce((sum, { length }) => sum + length, 0);
const charactersOf = ({ pages }: Description) => present(pages[0]).characters;

export function Text() {
  const [kind, setKind] = useUrlChoice("kind", ["text", "digits"]);
  const { capcodeIn, textField } = useExample();
  const [digits, setDigits] = useUrlParam("digits", FIRST_DIGITS);
  const field = kind === "text" ? textField : { value: digits, onInput: setDigits };
  const contentOf = kind === "text" ? alpha : numeric;
  const [mistaken, setMistaken] = useUrlFlag("mistake");
  const specimen = { ...TO, capcodes: capcodeIn(TO.mode), content: contentOf(field.value) };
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
          takes the {letterBits} bits of its <Term name="ascii">ASCII</Term> code. A page of only digits and a few signs
          can make do with {digitBits} bits each. Characters are packed end to end, so a letter often begins in one word
          and ends in the next.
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
            <MessageField {...field} contentOf={contentOf} error={meant.textError} />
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
      <Prose title="The codes">
        <p>
          In a page of digits, each digit is simply its value in binary. The codes that are left over are a few signs.
          The tables give each code as it is written. Like a letter, a digit is then sent backwards.
        </p>
      </Prose>
      <CodeTable digits />
      <Disclosure summary="The codes of a page of text">
        <CodeTable digits={false} />
      </Disclosure>
      <Prose title="Where a message ends">
        <p>
          A message has no length. It runs on through other pagers’ frames, pauses for each sync word, and ends at the
          next address or <Term name="idle">idle word</Term>. What is left of its last word is <dfn>fill</dfn>. After
          text, the fill is zeros, which spell the invisible code <Term name="nul">NUL</Term>. After digits it must be
          spaces, sent backwards too, since zeros would be shown as part of the number.
        </p>
        <p>
          Nothing on air says whether a message is text or digits. A pager is programmed to know, often by the function;
          a decoder has to see which reading makes sense.
        </p>
      </Prose>
      <Drawn challenge={ReadByHand} />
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

function ReadByHand({ draw }: { draw: Draw }) {
  const { description } = useMemo(() => sample({ ...TO, content: numeric(String(draw(41_729, 10_000, 99_999))) }), []);
  const word = firstWord(description, "message");
  const [answer, setAnswer] = useAnswer("answer");

  const check = () => {
    const given = ungrouped(answer).replaceAll("-", "").toUpperCase();
    const digits = charactersOf(description);
    const number = digits.map(({ text }) => text).join("");
    if (given === "") return notYet("Type the number first.");
    if (given === number) return solved(`${number} encodes to this very word.`);
    // Read from the wrong end, a digit may come to more than 9, which people write in decimal or in hex.
    const misread = digits.map(({ spans: [span] }) =>
      Number.parseInt(word.bits.slice(span?.start).slice(0, span?.length), 2),
    );
    if ([10, 16].some((radix) => given === misread.map((value) => value.toString(radix).toUpperCase()).join(""))) {
      return notYet("You read each digit high bit first. It is sent backwards: its leftmost bit counts 1.");
    }
    if (given === [...number].reverse().join("")) {
      return notYet(
        "Those are the right digits, read backwards. Only the bits within a digit are reversed, not the digits.",
      );
    }
    const wrong = [...number].findIndex((digit, place) => digit !== given[place]);
    if (wrong < 0 || wrong === given.length)
      return notYet(`The word holds ${number.length} digits, not ${given.length}.`);
    const backwards = given.startsWith(String(misread[wrong]), wrong) ? " You read it high bit first." : "";
    return notYet(`Look at digit ${wrong + 1} again.${backwards}`);
  };
  return (
    <Challenge
      lesson="text"
      task="This message word holds a number to call back. Read it."
      hint="Within each digit, the leftmost bit counts 1, the next 2, then 4 and 8."
      check={check}
      drawn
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
