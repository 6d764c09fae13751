import { useMemo } from "preact/hooks";
import { handmadeWord } from "#receiver";
import { Inspector } from "../../inspector";
import { useUrlParam } from "../../shell/route";
import { Segmented } from "../../ui";
import { Bits } from "../Bits";
import { Challenge, notYet, solved } from "../Challenge";
import { useUrlNumber } from "../params";
import { NumberField, Prose, range, Try } from "../parts";
import { alpha, facts, firstWord, present, sample, sampleOf, useSample, wordAt, wordBits } from "../specimen";

const MODE = "pocsag1200";

export function Codeword() {
  const [capcode, setCapcode] = useUrlParam("capcode", "1234567");
  const specimen = { mode: MODE, capcodes: capcode, content: alpha("Hello") } as const;
  const { fields } = useMemo(() => firstWord(sample({ ...specimen, capcodes: "8" }).description, "address"), []);
  const bitsOf = (kind: string) => present(fields.find((field) => field.kind === kind)).length;
  const functions = range(2 ** bitsOf("function"));
  const chosen = useUrlNumber("function", functions.length - 1, 0, functions.length - 1);
  const { transmission, description, capcodeError } = useSample({ ...specimen, function: chosen.value });
  const { word_bits, check_bits } = facts();

  return (
    <>
      <Prose>
        <p>
          After the preamble, everything is a <dfn>codeword</dfn> of {word_bits} bits, usually written in hex, like{" "}
          <code>{firstWord(description, "address").hex}</code>. A page begins with an <dfn>address word</dfn>, which
          calls one pager by its number, the <dfn>capcode</dfn>. From left to right:
        </p>
        <dl class="terms">
          <dt data-kind="control">Flag</dt>
          <dd>0 in an address word, 1 in the message words that follow it.</dd>
          <dt data-kind="address">Address</dt>
          <dd>{bitsOf("address")} bits of the capcode. The next lesson finds the rest.</dd>
          <dt data-kind="function">Function</dt>
          <dd>One of {functions.length} alerts, so that one pager can beep in different ways.</dd>
          <dt data-kind="check">BCH</dt>
          <dd>{check_bits} check bits, computed from all before them. They let the pager repair errors.</dd>
          <dt data-kind="parity">Parity</dt>
          <dd>Makes the number of ones in the word even.</dd>
        </dl>
      </Prose>
      <Try>
        Change the function, and see how much of the word changes with it. Point at a field to have it explained.
      </Try>
      <div class="controls">
        <NumberField label="Capcode" value={capcode} onInput={setCapcode} error={capcodeError} />
        <Segmented
          label="Function"
          value={chosen.value}
          onChange={chosen.set}
          options={functions.map((value) => ({ value, label: String(value) }))}
        />
      </div>
      <Inspector transmission={transmission} levels={["detail"]} word={firstWord(description, "address").index} inUrl />
      <WordByHand />
    </>
  );
}

function WordByHand() {
  const wanted = useMemo(
    () => firstWord(sample({ mode: MODE, capcodes: "104", function: 2, content: alpha("") }).description, "address"),
    [],
  );
  const [typed, setTyped] = useUrlParam("bits", wordBits(0));
  const transmission = useMemo(() => handmadeWord(typed), [typed]);
  const { bits, corrected } = wordAt(sampleOf(transmission).description, 0);
  const toggle = (bit: number) => setTyped(bits.slice(0, bit) + (bits[bit] === "1" ? "0" : "1") + bits.slice(bit + 1));
  const valueIn = (word: string, { start, length }: { start: number; length: number }) =>
    Number.parseInt(word.slice(start, start + length), 2);
  const goal = (kind: string) => valueIn(wanted.bits, present(wanted.fields.find((field) => field.kind === kind)));
  const ones = [...bits].filter((bit) => bit === "1").length;

  const check = () => {
    if (bits === wanted.bits) return solved(`That is ${wanted.hex}, bit for bit what the encoder makes.`);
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
    >
      <Bits
        bits={bits}
        fields={wanted.fields}
        onToggle={toggle}
        isFixed={({ kind }) => kind === "check"}
        caption={(field) => (field.length > 1 && field.kind !== "check" ? String(valueIn(bits, field)) : undefined)}
      />
    </Challenge>
  );
}
