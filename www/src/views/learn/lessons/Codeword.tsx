import { useMemo, useRef } from "preact/hooks";
import { handmadeWord } from "#receiver";
import { Inspector } from "../../../inspector";
import {
  alpha,
  facts,
  firstWord,
  present,
  sample,
  sampleOf,
  spelt,
  useSample,
  wordAt,
  wordBits,
} from "../../../teaching/specimen";
import { count, Panel, range, Segmented, Term } from "../../../ui";
import { Bits } from "../Bits";
import { Challenge, type Draw, Drawn, notYet, solved, useAnswer } from "../Challenge";
import { useExample } from "../example";
import { useUrlNumber } from "../params";
import { NumberField, Prose, Try } from "../parts";

const MODE = "pocsag1200";

export function Codeword() {
  const { capcode, text, capcodeField } = useExample();
  const specimen = { mode: MODE, capcodes: capcode, content: alpha(text) } as const;
  const { fields } = useMemo(
    () => firstWord(sample({ mode: MODE, capcodes: "8", content: alpha("") }).description, "address"),
    [],
  );
  const bitsOf = (kind: string) => present(fields.find((field) => field.kind === kind)).length;
  const functions = range(2 ** bitsOf("function"));
  const chosen = useUrlNumber("function", functions.length - 1, 0, functions.length - 1);
  const { transmission, description, capcodeError } = useSample({ ...specimen, function: chosen.value });
  const { word_bits, check_bits } = facts();
  const address = firstWord(description, "address");
  const message = firstWord(description, "message");
  const changed = useChanged(address.bits);

  return (
    <>
      <Prose>
        <p>
          After the <Term name="preamble">preamble</Term>, everything is sent in <dfn>codewords</dfn> of {word_bits}{" "}
          bits. A page begins with an <dfn>address word</dfn>, which calls one pager by its number, the{" "}
          <dfn>capcode</dfn>. Its bits go out from left to right, in five fields:
        </p>
        <dl class="terms">
          <dt data-kind="control">Flag</dt>
          <dd>0 in an address word, 1 in the message words that follow it.</dd>
          <dt data-kind="address">Address</dt>
          <dd>{bitsOf("address")} bits of the capcode. The next lesson finds the rest.</dd>
          <dt data-kind="function">Function</dt>
          <dd>
            One of {functions.length} alerts, so that one pager can beep in different ways. It is usually 3 with a text,
            and 0 with digits.
          </dd>
          <dt data-kind="check">BCH</dt>
          <dd>
            {check_bits} check bits, worked out from the bits before them, with which the pager repairs errors. The code
            is named for Bose, Chaudhuri and Hocquenghem.
          </dd>
          <dt data-kind="parity">Parity</dt>
          <dd>Makes the number of ones in the word even.</dd>
        </dl>
      </Prose>
      <Try>
        Change the function, then the capcode. A dot marks each bit that changed: one new bit changes many BCH bits.
      </Try>
      <Panel title="Two kinds of word">
        <div class="stack">
          <div class="controls">
            <NumberField label="Capcode" {...capcodeField} error={capcodeError} />
            <Segmented
              label="Function"
              value={chosen.value}
              onChange={chosen.set}
              options={functions.map((value) => ({ value, label: String(value) }))}
            />
          </div>
          <div>
            <p class="word-caption">
              <span class="caps">The address word</span>{" "}
              <span class="caps" role="status">
                {changed.length > 0 && `${count(changed.length, "bit")} changed`}
              </span>
            </p>
            <Bits bits={address.bits} fields={address.fields} changed={changed} />
          </div>
          <div>
            <p class="word-caption">
              <span class="caps">A message word after it</span>
            </p>
            <Bits bits={message.bits} fields={spelt(description, message.index)} />
          </div>
        </div>
      </Panel>
      <Prose title="Writing a word down">
        <p>
          Programs and logs write a word in hex, one digit for every four bits: 0 to 9, then A to F for 10 to 15. This
          address word is <code>{address.hex}</code>. The digits pay no heed to the fields, so the capcode cannot be
          seen in them.
        </p>
      </Prose>
      <Panel title="The address word in hex">
        <Bits
          bits={address.bits}
          fields={[...address.hex].map((label, digit) => ({ kind: "fill", label, start: 4 * digit, length: 4 }))}
        />
      </Panel>
      <Prose>
        <p>
          The standard numbers the bits 1 to {word_bits} from the left. Programmers number the same bits {word_bits - 1}{" "}
          down to 0. The <dfn>inspector</dfn>, which you will meet all over PagerLab, can do either.
        </p>
      </Prose>
      <Try>
        Point at a field to have it explained, and step to the next word. Frames and the error check come in later
        lessons.
      </Try>
      <Inspector transmission={transmission} levels={["detail"]} word={address.index} inUrl />
      <Drawn challenge={WordByHand} />
    </>
  );
}

/** The places in which `bits` differs from what it was before its latest change. */
function useChanged(bits: string) {
  const history = useRef({ before: bits, now: bits });
  if (bits !== history.current.now) history.current = { before: history.current.now, now: bits };
  return range(bits.length).filter((bit) => bits[bit] !== history.current.before[bit]);
}

function WordByHand({ draw }: { draw: Draw }) {
  const wanted = useMemo(
    () =>
      firstWord(
        sample({ mode: MODE, capcodes: String(draw(104, 40, 1000)), function: draw(2, 0, 3), content: alpha("") })
          .description,
        "address",
      ),
    [],
  );
  const [typed, setTyped] = useAnswer("bits", wordBits(0));
  const transmission = useMemo(() => handmadeWord(typed), [typed]);
  const { bits, corrected } = wordAt(sampleOf(transmission).description, 0);
  const toggle = (bit: number) => setTyped(bits.slice(0, bit) + (bits[bit] === "1" ? "0" : "1") + bits.slice(bit + 1));
  const valueIn = (word: string, { start, length }: { start: number; length: number }) =>
    Number.parseInt(word.slice(start, start + length), 2);
  const goal = (kind: string) => valueIn(wanted.bits, present(wanted.fields.find((field) => field.kind === kind)));
  const ones = [...bits].filter((bit) => bit === "1").length;

  const check = () => {
    if (bits === wanted.bits) return solved("That is bit for bit what the encoder makes.");
    if (corrected === wanted.received) return notYet(`Only the parity is wrong: the word has ${ones} ones.`);
    const wrong = present(wanted.fields.find((field) => valueIn(bits, field) !== valueIn(wanted.bits, field)));
    return notYet(`The ${wrong.label.toLowerCase()} is ${valueIn(bits, wrong)}, and should be ${goal(wrong.kind)}.`);
  };
  return (
    <Challenge
      lesson="codeword"
      task={`Press the bits to build an address word with address ${goal("address")} and function ${goal("function")}. The BCH bits are worked out for you, but the parity is yours.`}
      hint="In each field the rightmost bit counts 1, the next 2, then 4 and 8. Set the parity last, when the BCH bits have settled."
      check={check}
      drawn
    >
      <Bits
        bits={bits}
        fields={wanted.fields}
        onToggle={toggle}
        isFixed={({ kind }) => kind === "check"}
        caption={(field) => (field.length > 1 && field.kind !== "check" ? `= ${valueIn(bits, field)}` : undefined)}
      />
    </Challenge>
  );
}
