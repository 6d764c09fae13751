import { useMemo } from "preact/hooks";
import { type Division, flip, longDivision, softTrial, type Word } from "#receiver";
import { Inspector } from "../../inspector";
import { useFlips } from "../../inspector/state";
import { useUrlParam } from "../../shell/route";
import { Badge, Button, count, Panel, Slider } from "../../ui";
import { Bits } from "../Bits";
import { Challenge, notYet, solved } from "../Challenge";
import { useUrlNumber } from "../params";
import { NumberField, Prose, Readings, Try } from "../parts";
import { alpha, facts, firstWord, sampleOf, useSample, wordAt, wordBits } from "../specimen";

export function Bch() {
  const [capcode, setCapcode] = useUrlParam("capcode", "4321");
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
  const toggle = (bit: number) =>
    setFlips(
      (wrong.includes(bit) ? wrong.filter((other) => other !== bit) : [...wrong, bit]).map((bit) => ({
        word: word.index,
        bit,
      })),
    );
  const { data_bits, check_bits, generator } = facts();

  const check = () => {
    const errors = count(wrong.length, "wrong bit");
    if (damaged.corrected === word.received) return notYet(`With ${errors} the decoder still finds the true word.`);
    if (damaged.status === "lost") return notYet(`With these ${errors} the decoder gives up, but it is not fooled.`);
    return solved(`With ${errors} the decoder reads “${damaged.label}”, and suspects nothing.`);
  };

  return (
    <>
      <Prose>
        <p>
          The check bits are the remainder of a division. Take the {data_bits} data bits, add {check_bits} zeros, and
          divide by the <dfn>generator</dfn> <code>{generator}</code>. It is long division without borrowing: put the
          generator under the first 1, write 1 where the two rows differ, and repeat.
        </p>
      </Prose>
      <Try>Step through to the end. What is left becomes the word’s BCH field.</Try>
      <Panel title="The long division">
        <div class="stack">
          <div class="controls">
            <NumberField label="Capcode" value={capcode} onInput={setCapcode} error={capcodeError} />
            <Slider label="Steps" {...steps.slider} format={(step) => `${step} of ${division.steps.length}`} />
            <div>
              <Button icon="right" onClick={() => steps.set(steps.value + 1)}>
                Next step
              </Button>
            </div>
          </div>
          <DivisionSheet division={division} steps={steps.value} />
        </div>
      </Panel>
      <Prose title="One, two, three errors">
        <p>
          With that remainder in place of the zeros, the word divides evenly. So the pager divides again, and anything
          left over, the <dfn>syndrome</dfn>, means damage. Each way of getting one or two bits wrong leaves a syndrome
          of its own, which says exactly which bits to turn back. Three wrong bits cannot be located, but with the
          parity bit’s help they are always noticed.
        </p>
      </Prose>
      <Try>Click any bit to flip it. Then a second, and a third.</Try>
      <Inspector transmission={transmission} levels={["detail"]} word={word.index} flips={flips} onFlips={setFlips} />
      <Prose title="What soft decisions add">
        <p>
          A receiver knows more than 0 or 1: it knows how clearly each bit arrived. Noise that turns a bit over usually
          leaves it faint. A <dfn>soft</dfn> decoder suspects the faint bits first, and so repairs words that a{" "}
          <dfn>hard</dfn> one, which sees only the digits, must give up.
        </p>
      </Prose>
      <Try>Add more wrong bits. Then make them arrive as clearly as the right ones.</Try>
      <SoftDecisions word={word.received} />
      <Challenge
        lesson="bch"
        task="Fool the hard decoder. Flip bits until it “repairs” this word into a different one."
        hint="Three errors are never enough. With four, it works about two times in five: move one of them about."
        check={check}
      >
        <Bits bits={damaged.bits} fields={word.fields} wrong={wrong} onToggle={toggle} />
      </Challenge>
    </>
  );
}

function DivisionSheet({ division, steps }: { division: Division; steps: number }) {
  const { data_bits, check_bits, generator } = facts();
  const done = steps === division.steps.length;
  const taken = division.steps.slice(0, steps);
  const number = (bits: string, last: boolean) => {
    const cleared = Math.min(data_bits, `${bits}1`.indexOf("1"));
    return (
      <>
        <span class="spent">{bits.slice(0, cleared)}</span>
        {bits.slice(cleared, data_bits)}
        <span data-kind={last && done ? "check" : "fill"}>{bits.slice(data_bits)}</span>
      </>
    );
  };
  return (
    <div>
      <div class="division">
        <p>
          {number(division.dividend, taken.length === 0)}
          <small>
            {data_bits} data bits and {check_bits} zeros
          </small>
        </p>
        {taken.map(({ place, rest }, step) => (
          <div key={place} data-latest={step === steps - 1 || undefined}>
            <p>
              <span class="divisor" style={{ "--place": place }}>
                {generator}
              </span>
              <small>the generator, under the first 1</small>
            </p>
            <p>
              {number(rest, step === steps - 1)}
              <small>1 where the two differ</small>
            </p>
          </div>
        ))}
      </div>
      <p class="muted" role="status">
        {done
          ? `No 1 is left among the data bits. The remainder, ${division.remainder}, is the BCH field.`
          : "There is still a 1 among the data bits, so the generator goes under it."}
      </p>
    </div>
  );
}

function SoftDecisions({ word }: { word: number }) {
  const errors = useUrlNumber("errors", 3, 1, 6);
  const strength = useUrlNumber("clarity", 20, 5, 100, 5);
  const { levels, hard, soft } = softTrial(word, errors.value, strength.value / 100);
  const [sent, heard] = [wordBits(word), wordBits(soft.received)];
  const outcome = ({ corrected }: Word) => {
    if (corrected === word) return <Badge tone="success">Repairs it</Badge>;
    return corrected == null ? <Badge tone="warning">Gives up</Badge> : <Badge tone="error">Picks a wrong word</Badge>;
  };
  const sureness = soft.corrected == null ? "" : ` ${Math.min(99.9, 100 * soft.confidence).toFixed(1)} % sure`;
  return (
    <Panel title="Hard against soft">
      <div class="stack">
        <div class="controls">
          <Slider label="Wrong bits" {...errors.slider} />
          <Slider label="How clearly they arrive" {...strength.slider} format={(share) => `${share} %`} />
        </div>
        <div
          class="soft-bits"
          role="img"
          aria-label={`A bar for each bit. The wrong ones are ${strength.value} % as tall.`}
        >
          {levels.map((level, bit) => (
            <span key={bit} style={{ "--level": level }} data-wrong={sent[bit] !== heard[bit] || undefined}>
              {heard[bit]}
            </span>
          ))}
        </div>
        <div role="status">
          <Readings
            values={{
              "Hard decoder": outcome(hard),
              "Soft decoder": (
                <>
                  {outcome(soft)}
                  <small>{sureness}</small>
                </>
              ),
            }}
          />
        </div>
      </div>
    </Panel>
  );
}
