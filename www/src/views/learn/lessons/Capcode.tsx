import { useMemo } from "preact/hooks";
import type { Description } from "#core";
import { facts, firstWord, present, sample, trySample, ungrouped, useSample } from "../../../teaching/specimen";
import { Button, clamp, Panel, range, Term } from "../../../ui";
import { Bits } from "../Bits";
import { Challenge, type Draw, Drawn, notYet, solved, useAnswer } from "../Challenge";
import { useExample } from "../example";
import { NumberField, Prose, Readings, Try } from "../parts";

const beep = (capcodes: string) => ({ mode: "pocsag1200", capcodes, function: 3, content: { kind: "tone" } }) as const;

export function Capcode() {
  const { capcode: typed, capcodeField, tryCapcode } = useExample();
  const { description, capcodeError } = useSample(beep(typed));
  const capcode = present(description.pages[0]?.page.capcode);
  const word = firstWord(description, "address");
  const { frames, frame_bits, max_capcode, idle_hex } = facts();
  const width = max_capcode.toString(2).length;
  const sent = width - frame_bits;

  return (
    <>
      <Prose>
        <p>
          A <Term name="capcode">capcode</Term> has {width} bits, but the address word has room for only {sent}. The
          last {frame_bits} are never sent. They decide <em>when</em> the word is sent.
        </p>
        <p>
          After each <Term name="sync">sync word</Term> come {frames} <dfn>frames</dfn>, numbered from 0, with room for
          two words each. The sync word and its frames make a <dfn>batch</dfn>. The last {frame_bits} bits of a capcode
          are the number of its frame. A pager listens for its address only there and sleeps through the rest, which is
          why its battery lasts for weeks. Places that nobody needs hold the <dfn>idle word</dfn>,{" "}
          <code>{idle_hex}</code>.
        </p>
      </Prose>
      <Try>
        Step up from your capcode. The word stays the same for {frames} capcodes in a row, and only its frame moves.
        This page has no message, so its pager only beeps.
      </Try>
      <Panel title="One capcode, two parts">
        <div class="stack">
          <div class="stepper">
            <NumberField label="Capcode" {...capcodeField} error={capcodeError} />
            <Button icon="minus" aria-label="One less" onClick={() => tryCapcode(Math.max(0, capcode - 1))} />
            <Button icon="plus" aria-label="One more" onClick={() => tryCapcode(Math.min(max_capcode, capcode + 1))} />
          </div>
          <Bits
            bits={capcode.toString(2).padStart(width, "0")}
            fields={[
              { kind: "address", label: "Sent in the word", start: 0, length: sent },
              { kind: "pointer", label: "Frame", start: sent, length: frame_bits },
            ]}
            caption={({ start }) =>
              start === 0 ? `${capcode} ÷ ${frames} = ${Math.floor(capcode / frames)}` : `remainder ${capcode % frames}`
            }
          />
          <Batch description={description} />
          <div role="status">
            <Readings values={{ "Address word": word.hex, "Stands in": word.row.label }} />
          </div>
        </div>
      </Panel>
      <Prose>
        <p>
          So {frames} pagers share every address word, and a word seen alone{" "}
          <a href={`#/word/${word.hex}`}>cannot tell which</a> is meant. An encoder that puts a page into the wrong
          frame calls a neighbour.
        </p>
      </Prose>
      <Neighbours capcode={capcode} />
      <Prose>
        <p class="aside">
          Some explanations call the batch a frame, and the frame a pair. These lessons use the standard’s names.
        </p>
      </Prose>
      <Drawn challenge={WhoseWord} />
    </>
  );
}

/** The first batch, frame by frame. */
function Batch({ description: { groups, words } }: { description: Description }) {
  return (
    <ol class="batch" aria-label="The batch">
      {groups[0]?.rows.map(({ label, first, count }) => {
        const inRow = words.slice(first, first + count);
        return (
          <li key={label} data-called={inRow.some(({ role }) => role === "address") || undefined}>
            <span>{label}</span>
            {inRow.map(({ role, hex }, place) => (
              <span key={place} data-kind={role === "idle" ? "fill" : role}>
                {role === "idle" ? "idle" : hex}
              </span>
            ))}
          </li>
        );
      })}
    </ol>
  );
}

const WORDS_COMPARED = 3;

/** The capcodes round the reader's, by their word and their frame. */
function Neighbours({ capcode }: { capcode: number }) {
  const { frames, max_capcode } = facts();
  const first = clamp(capcode - (capcode % frames) - frames, 0, max_capcode + 1 - WORDS_COMPARED * frames);
  const starts = range(WORDS_COMPARED).map((word) => first + word * frames);
  // The encoder refuses the few capcodes whose word would be the idle word or the sync word.
  const hexOf = (capcode: number) => {
    const outcome = trySample(beep(String(capcode)));
    return "reason" in outcome ? "refused" : firstWord(outcome.description, "address").hex;
  };
  return (
    <table class="data neighbours">
      <caption class="caps">Who is called by which word, in which frame</caption>
      <thead>
        <tr>
          <th scope="col">Word</th>
          {starts.map((start) => (
            <th key={start} scope="col" data-kind="address">
              {hexOf(start)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {range(frames).map((frame) => (
          <tr key={frame}>
            <th scope="row" data-kind="pointer">
              Frame {frame}
            </th>
            {starts.map((start) => (
              <td key={start} aria-current={start + frame === capcode || undefined}>
                {start + frame}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function WhoseWord({ draw }: { draw: Draw }) {
  const { description } = useMemo(() => sample(beep(String(draw(205, 40, 1000)))), []);
  const overheard = firstWord(description, "address");
  const [answer, setAnswer] = useAnswer("answer");

  const check = () => {
    const capcode = ungrouped(answer);
    if (!/^\d+$/.test(capcode)) return notYet("Type the capcode as one whole number.");
    const outcome = trySample(beep(capcode));
    if ("reason" in outcome) return notYet(outcome.reason);
    const { hex, row } = firstWord(outcome.description, "address");
    const frame = row.label.toLowerCase();
    if (outcome.description.bits === description.bits)
      return solved(`Capcode ${capcode} is sent as this word, in ${frame}.`);
    if (hex === overheard.hex)
      return notYet(`Capcode ${capcode} stands in ${frame}: the right word, in the wrong frame.`);
    const { start, length } = present(overheard.fields.find(({ kind }) => kind === "address"));
    if (Number(capcode) === Number.parseInt(overheard.bits.slice(start, start + length), 2)) {
      return notYet("That is the address field alone. The capcode has the frame’s bits after it.");
    }
    const address = firstWord(outcome.description, "address").bits.slice(start, start + length);
    return notYet(`Capcode ${capcode} would have the address field ${address}: another word.`);
  };
  return (
    <Challenge
      lesson="capcode"
      task={`You overhear this word in ${overheard.row.label.toLowerCase()}. Whose pager beeps?`}
      hint={`Read the address field as a binary number, multiply it by ${facts().frames}, and add the frame.`}
      check={check}
      drawn
    >
      <Bits bits={overheard.bits} fields={overheard.fields} />
      <div class="controls">
        <NumberField label="The pager’s capcode" value={answer} onInput={setAnswer} />
      </div>
    </Challenge>
  );
}
