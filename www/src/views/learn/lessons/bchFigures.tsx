// Pictures of one word's check bits at work.

import { type Division, explainWord, flip, softTrial, type Transmission, type Word } from "#receiver";
import { facts, present, wordBits } from "../../../teaching/specimen";
import { Badge, Panel, Slider } from "../../../ui";
import { useUrlNumber } from "../params";
import { Readings } from "../parts";

export function DivisionSheet({ division, steps }: { division: Division; steps: number }) {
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

/** What each wrong bit would leave alone, and what they leave together. */
export function Syndromes({
  transmission,
  word,
  wrong,
}: {
  transmission: Transmission;
  word: number;
  wrong: number[];
}) {
  const explain = (bits: number[]) =>
    present(
      explainWord(
        flip(
          transmission,
          bits.map((bit) => ({ word, bit })),
        ),
        word,
        "ascii",
      ),
    );
  const { syndrome, verdict } = explain(wrong);
  return (
    <div>
      <dl class="syndromes">
        {wrong.length > 1 &&
          wrong.map((bit) => (
            <div key={bit}>
              <dt>Bit {bit + 1} alone leaves</dt>
              <dd>{explain([bit]).syndrome}</dd>
            </div>
          ))}
        <div>
          <dt>{wrong.length > 1 ? "Their XOR is the syndrome" : "The syndrome"}</dt>
          <dd data-kind="check">{syndrome}</dd>
        </div>
      </dl>
      <p class="muted">{verdict}</p>
    </div>
  );
}

/** How a decoder fared with a word. */
export function Outcome({ sent, read }: { sent: number; read: Pick<Word, "received" | "corrected"> }) {
  if (read.corrected === sent)
    return <Badge tone="success">{read.received === sent ? "Accepts it" : "Corrects it"}</Badge>;
  return read.corrected == null ? (
    <Badge tone="warning">Gives up</Badge>
  ) : (
    <Badge tone="error">Picks a wrong word</Badge>
  );
}

export function SoftDecisions({ word }: { word: number }) {
  const errors = useUrlNumber("errors", 3, 1, 6);
  const strength = useUrlNumber("clarity", 20, 5, 100, 5);
  const { levels, hard, soft } = softTrial(word, errors.value, strength.value / 100);
  const [sent, heard] = [wordBits(word), wordBits(soft.received)];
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
              "Hard decoder": <Outcome sent={word} read={hard} />,
              "Soft decoder": (
                <>
                  <Outcome sent={word} read={soft} />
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
