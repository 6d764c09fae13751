import type { Description } from "#core";
import { Inspector } from "../../../inspector";
import { KIND_OF_ROLE } from "../../../inspector/atlas";
import { alpha, facts, present, trySample, ungrouped, useSample } from "../../../teaching/specimen";
import { Button, Panel, Segmented, Term } from "../../../ui";
import { modeInfo } from "../../../wasm/modes";
import { Challenge, type Draw, Drawn, notYet, solved, useAnswer } from "../Challenge";
import { useExample } from "../example";
import { useUrlChoice } from "../params";
import { MessageField, NumberField, Prose, Readings, Try } from "../parts";
import { Phases, Timetable } from "./flexFigures";

const MODES = ["flex6400/4", "flex3200/4", "flex3200/2", "flex1600/2"] as const;
const FASTEST = MODES[0];
const [SHORT, LONG] = ["1234567", "123456789"];

export function Flex() {
  const { capcode, text, capcodeField, textField, tryCapcode } = useExample();
  const [mode, setMode] = useUrlChoice("mode", MODES);
  const specimen = { capcodes: capcode, content: alpha(text) };
  const { description, capcodeError, textError } = useSample({ mode, ...specimen });
  // One phase is enough to show how words point at words.
  const slow = useSample({ mode: "flex1600/2", ...specimen });
  const { page } = present(description.pages[0]);
  const { frame, phase } = present(page.flex);
  const { frame_seconds, frames, blocks, block_words, capcodes_per_frame, capcodes_per_phase } = facts().flex;

  const adder = (step: number) => (
    <div>
      <Button onClick={() => tryCapcode((page.capcode ?? 0) + step)}>Add {step}</Button>
    </div>
  );

  return (
    <>
      <Prose>
        <p>
          <Term name="pocsag">POCSAG</Term> speaks when it has something to say, and must wake everyone first.{" "}
          <dfn>FLEX</dfn>, its faster successor, runs to a timetable. A <dfn>frame</dfn> starts every {frame_seconds}{" "}
          seconds, and {frames} frames make a <dfn>cycle</dfn>. A pager’s capcode gives it a <dfn>home frame</dfn>, so
          it knows when to wake and needs no <Term name="preamble">preamble</Term>.
        </p>
        <p>
          Each frame opens at a slow speed that every pager knows. <dfn>Sync 1</dfn> names the speed of the rest, and
          one word gives the cycle and frame number. <dfn>Sync 2</dfn> changes gear. Then {blocks} <dfn>blocks</dfn> of
          codewords carry the pages.
        </p>
        <p class="aside">
          Mind the name: a POCSAG frame is two words, a FLEX frame a whole transmission. And to deliver sooner, a
          network may tell its pagers to wake in more frames than their own.
        </p>
      </Prose>
      <Try>Count up through the capcodes. Every {capcodes_per_frame} of them, the page moves on by one frame.</Try>
      <Panel title="The timetable">
        <div class="stack">
          <div class="controls">
            <NumberField label="Capcode" {...capcodeField} error={capcodeError} />
            {adder(capcodes_per_frame)}
            <div role="status">
              <Readings values={{ "Home frame": frame }} />
            </div>
          </div>
          <Timetable description={description} frame={frame} />
        </div>
      </Panel>
      <Prose title="Four levels, four phases">
        <p>
          Each step of the signal is a <dfn>symbol</dfn>. FLEX can go faster in two ways: twice as many symbols a
          second, or four frequencies in place of two, so that each symbol carries two bits.
        </p>
        <p>
          The pager need not get faster. The bits are dealt out in turn, like cards, to as many as four{" "}
          <dfn>phases</dfn>, A to D. Each phase is a slow stream of its own, with {block_words} words in every block. A
          pager reads only the one that its capcode picks.
        </p>
      </Prose>
      <Try>
        Read each level’s bits off the left edge, and find them in the phases below. Then try the slower modes. Every{" "}
        {capcodes_per_phase} capcodes, the pager’s phase moves on.
      </Try>
      <Panel title="The first symbols of block 0">
        <div class="stack">
          <div class="controls">
            <Segmented
              label="Bits a second / levels"
              value={mode}
              onChange={setMode}
              options={MODES.toReversed().map((value) => ({
                value,
                label: `${modeInfo(value).bit_rate}/${modeInfo(value).levels}`,
              }))}
            />
            {adder(capcodes_per_phase)}
            <div role="status">
              <Readings values={{ Capcode: page.capcode, Phase: phase }} />
            </div>
          </div>
          <Phases description={description} phase={phase} />
        </div>
      </Panel>
      <Prose title="Words that point at words">
        <p>
          FLEX words have the same check bits as POCSAG’s, but every field goes low bit first, and there is no flag. A
          word’s place in its phase gives its meaning:
        </p>
        <dl class="terms">
          <dt data-kind="control">Block information</dt>
          <dd>Comes first, and says where the addresses and the vectors begin.</dd>
          <dt data-kind="address">Addresses</dt>
          <dd>
            All together, so that a pager that is not called can go back to sleep at once. A small capcode takes a{" "}
            <dfn>short address</dfn> of one word, a large one a <dfn>long address</dfn> of two.
          </dd>
          <dt data-kind="pointer">Vectors</dt>
          <dd>One for each address, in the same order. It says what kind of message there is, and in which words.</dd>
          <dt data-kind="text">Messages</dt>
          <dd>
            A header, then the characters. What does not fit goes on as a <dfn>fragment</dfn> in a later frame.
          </dd>
        </dl>
        <p>
          All but the addresses also carry <dfn>checksums</dfn>, which catch a word that was “corrected” wrongly. Choose
          one in the inspector to see how it is worked out.
        </p>
      </Prose>
      <Try>
        This is the slowest mode, which has only phase A. Follow the chain from the address to the text, then try the
        long address. Every bit below can be flipped.
      </Try>
      <div class="controls">
        <MessageField {...textField} error={textError} />
        <div class="cluster">
          <Button aria-pressed={capcode === SHORT} onClick={() => tryCapcode(SHORT)}>
            Short address
          </Button>
          <Button aria-pressed={capcode === LONG} onClick={() => tryCapcode(LONG)}>
            Long address
          </Button>
        </div>
      </div>
      <Chain description={slow.description} />
      <Inspector transmission={slow.transmission} levels={["words", "detail", "pages"]} inUrl />
      <Drawn challenge={FindTheSlot} />
    </>
  );
}

const LINKS = { info: "Block information", address: "Address", vector: "Vector", message: "Message" } as const;

/** The words that a pager reads, in the order in which it reads them. */
function Chain({ description: { pages, words } }: { description: Description }) {
  const own = present(pages[0]).words;
  const first = words.findLastIndex(({ role }) => role === "info");
  return (
    <ol class="chain" aria-label="What the pager reads">
      {(Object.keys(LINKS) as (keyof typeof LINKS)[]).map((role) => {
        const found = [first, ...own].filter((index) => words[index]?.role === role);
        const start = present(found[0]);
        return (
          <li key={role} data-kind={KIND_OF_ROLE[role]}>
            <strong>{LINKS[role]}</strong>
            <span>
              {found.length > 1
                ? `Words ${start - first} to ${present(found.at(-1)) - first}`
                : `Word ${start - first}`}
            </span>
            <span>{role === "message" ? pages[0]?.page.text : words[start]?.label}</span>
          </li>
        );
      })}
    </ol>
  );
}

function FindTheSlot({ draw }: { draw: Draw }) {
  const [answer, setAnswer] = useAnswer("answer");
  const { frames, capcodes_per_frame, capcodes_per_phase } = facts().flex;
  const wanted = { frame: draw(100, 1, frames - 1), phase: "ABCD"[draw(2, 0, 3)] };
  const check = () => {
    const capcode = ungrouped(answer);
    if (!/^\d+$/.test(capcode)) return notYet("Type the capcode as one whole number.");
    const outcome = trySample({ mode: FASTEST, capcodes: capcode, content: alpha("Hello") });
    if ("reason" in outcome) return notYet(outcome.reason);
    const { frame, phase } = present(outcome.description.pages[0]?.page.flex);
    const result = `A page to ${capcode} goes out in frame ${frame}, phase ${phase}.`;
    return frame === wanted.frame && phase === wanted.phase ? solved(result) : notYet(result);
  };
  return (
    <Challenge
      lesson="flex"
      task={`Your ${modeInfo(FASTEST).label} network has room to spare in frame ${wanted.frame}, phase ${wanted.phase}. Give a new pager a capcode that is at home there.`}
      hint={`Frame ${wanted.frame} begins at capcode ${wanted.frame} × ${capcodes_per_frame}. From there, every ${capcodes_per_phase} capcodes move on by one phase.`}
      check={check}
      drawn
    >
      <div class="controls">
        <NumberField label="The new capcode" value={answer} onInput={setAnswer} />
      </div>
    </Challenge>
  );
}
