import { useMemo } from "preact/hooks";
import { flip, longDivision, markAnswer, worksheet } from "#receiver";
import { toggled, useFlips } from "../../../inspector/state";
import { alpha, facts, firstWord, present, sampleOf, useSample, wordAt } from "../../../teaching/specimen";
import { Button, Panel, Slider, Term } from "../../../ui";
import { Bits } from "../Bits";
import { Challenge, type Draw, Drawn, notYet, solved, useAnswer } from "../Challenge";
import { useExample } from "../example";
import { useUrlNumber } from "../params";
import { NumberField, Prose, Readings, Try } from "../parts";
import { DivisionSheet, Outcome, SoftDecisions, Syndromes } from "./bchFigures";

export function Bch() {
  const { capcode, capcodeField } = useExample();
  const { transmission, description, capcodeError } = useSample({
    mode: "pocsag1200",
    capcodes: capcode,
    content: alpha("Hello"),
  });
  const word = firstWord(description, "address");
  const division = useMemo(() => longDivision(word.received), [word.received]);
  const steps = useUrlNumber("step", 1, 0, division.steps.length);
  const [flips, setFlips] = useFlips(transmission, true);
  const wrong = flips.filter((place) => place.word === word.index).map(({ bit }) => bit);
  const damaged = wordAt(sampleOf(flip(transmission, flips)).description, word.index);
  const toggle = (bit: number) => setFlips(toggled(flips, { word: word.index, bit }));
  const { word_bits, data_bits, check_bits, generator } = facts();
  const divided = steps.value === division.steps.length;

  return (
    <>
      <Prose>
        <p>
          Noise turns bits over, and a pager cannot ask for a repeat. So each word brings the means of its own
          correction. Of all the ways to set {word_bits} bits, only one in {2 ** (word_bits - data_bits)} is a valid
          word, and any two valid words differ in many places. A word with a bit or two wrong is still nearest to the
          one that was sent.
        </p>
        <p>
          The <Term name="bch">BCH</Term> check bits see to that. They are the remainder of a division: take the{" "}
          {data_bits} bits before them, write {check_bits} zeros after those, and divide by the <dfn>generator</dfn>{" "}
          <code>{generator}</code>. It is long division without borrowing. Put the generator under the first 1, write 1
          where the two rows differ and 0 where they agree (an XOR), and repeat until no 1 is left among the first{" "}
          {data_bits} bits.
        </p>
      </Prose>
      <Try>Step through to the end. What is left becomes the word’s BCH field.</Try>
      <Panel title="The long division">
        <div class="stack">
          <div class="controls">
            <NumberField label="Capcode" {...capcodeField} error={capcodeError} />
            <Slider label="Steps" {...steps.slider} format={(step) => `${step} of ${division.steps.length}`} />
            <div>
              <Button icon={divided ? "undo" : "right"} onClick={() => steps.set(divided ? 0 : steps.value + 1)}>
                {divided ? "Start again" : "Next step"}
              </Button>
            </div>
          </div>
          <Bits
            bits={divided ? word.bits : word.bits.slice(0, data_bits).padEnd(word_bits, "?")}
            fields={word.fields}
          />
          <DivisionSheet division={division} steps={steps.value} />
        </div>
      </Panel>
      <Prose title="One, two, three errors">
        <p>
          With that remainder in place of the zeros, the word divides evenly. So the pager divides again, and anything
          left over, the <dfn>syndrome</dfn>, means damage. Better still, the syndrome depends only on <em>which</em>{" "}
          bits are wrong, never on what the word says. Each bit and each pair of bits leaves its own, so the pager can
          look up which to turn back. Three wrong bits cannot be located, but with the <Term name="parity">parity</Term>{" "}
          bit’s help they are always noticed.
        </p>
      </Prose>
      <Try>Press any bit to flip it. Then a second, and a third. With four, can you fool the decoder?</Try>
      <Panel
        title="Damage and correction"
        actions={
          <Button small icon="undo" onClick={() => setFlips([])}>
            Undo flips
          </Button>
        }
      >
        <div class="stack">
          <Bits bits={damaged.bits} fields={word.fields} wrong={wrong} onToggle={toggle} />
          <Syndromes transmission={transmission} word={word.index} wrong={wrong} />
          <div role="status">
            <Readings
              values={{
                "The decoder": <Outcome sent={word.received} read={damaged} />,
                "It reads": damaged.status === "lost" ? "nothing" : damaged.label,
              }}
            />
          </div>
        </div>
      </Panel>
      <Prose title="What soft decisions add">
        <p>
          A receiver knows more than 0 or 1: it knows how clearly each bit arrived. Noise that turns a bit over usually
          leaves it faint. A <dfn>soft</dfn> decoder suspects the faint bits first, and so corrects words that a{" "}
          <dfn>hard</dfn> one, which sees only the digits, must give up.
        </p>
      </Prose>
      <Try>
        Each bar is a bit as it arrived: up for a 1, down for a 0, and taller for clearer. Add more wrong bits. Then
        make them arrive as clearly as the right ones.
      </Try>
      <SoftDecisions word={word.received} />
      <Drawn challenge={DivideByHand} />
    </>
  );
}

/** The first one’s address word divides in three rows. */
const CHALLENGE_CAPCODE = 72;

function DivideByHand({ draw }: { draw: Draw }) {
  const { words, questions, transmission } = useMemo(() => worksheet(draw(CHALLENGE_CAPCODE, 24, 255), alpha("")), []);
  const { fields, bits } = useMemo(() => firstWord(sampleOf(transmission).description, "address"), []);
  const [answer, setAnswer] = useAnswer("answer");
  const { word_bits, data_bits, check_bits, generator } = facts();
  const { division } = present(words[0]);

  const check = () => {
    const { right, says } = markAnswer(present(questions.check[0]), answer);
    return right ? solved(`After ${division.steps.length} steps, ${division.remainder} is left.`) : notYet(says);
  };
  return (
    <Challenge
      lesson="bch"
      task={`Work out this word’s ${check_bits} check bits on paper. The generator is ${generator}.`}
      hint={
        <>
          It takes {division.steps.length} steps, and begins like this:
          <DivisionSheet division={division} steps={1} />
        </>
      }
      check={check}
      drawn
    >
      <Bits bits={bits.slice(0, data_bits).padEnd(word_bits, "?")} fields={fields} />
      <div class="controls">
        <NumberField label="The check bits" value={answer} onInput={setAnswer} />
      </div>
    </Challenge>
  );
}
