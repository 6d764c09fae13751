import type { Description } from "#core";
import { Inspector } from "../../inspector";
import { KIND_OF_ROLE } from "../../inspector/atlas";
import { useUrlParam } from "../../shell/route";
import { Button, Panel, Segmented, TextField } from "../../ui";
import { modeInfo } from "../../wasm/modes";
import { Challenge, notYet, solved } from "../Challenge";
import { useUrlChoice } from "../params";
import { NumberField, Prose, Readings, Try } from "../parts";
import { alpha, facts, present, trySample, useSample } from "../specimen";
import { Phases, Timetable } from "./flexFigures";

const MODES = ["flex6400/4", "flex3200/4", "flex3200/2", "flex1600/2"] as const;
const FASTEST = MODES[0];
const [SHORT, LONG] = ["1234567", "123456789"];

export function Flex() {
  const [capcode, setCapcode] = useUrlParam("capcode", SHORT);
  const [text, setText] = useUrlParam("text", "Hello!");
  const [mode, setMode] = useUrlChoice("mode", MODES);
  const { transmission, description, capcodeError, textError } = useSample({
    mode,
    capcodes: capcode,
    content: alpha(text),
  });
  const { page } = present(description.pages[0]);
  const { frame, phase } = present(page.flex);
  const { frame_seconds, frames, capcodes_per_frame, capcodes_per_phase } = facts().flex;

  return (
    <>
      <Prose>
        <p>
          POCSAG speaks when it has something to say, and must wake everyone first. FLEX runs to a timetable. A{" "}
          <dfn>frame</dfn>, here the whole of a transmission and not a pair of words, starts every {frame_seconds}{" "}
          seconds, and {frames} frames make a <dfn>cycle</dfn>. A pager’s capcode gives it a <dfn>home frame</dfn>, so
          it knows when to wake and needs no preamble.
        </p>
        <p>
          Each frame opens slowly, at a speed that every pager knows: Sync 1 names the speed of the rest, and one word
          gives the cycle and frame number. Sync 2 changes gear, and the blocks carry the pages.
        </p>
      </Prose>
      <Try>Count up through the capcodes. Every {capcodes_per_frame} of them, the page moves on by one frame.</Try>
      <Panel title="The timetable">
        <div class="stack">
          <div class="controls">
            <NumberField label="Capcode" value={capcode} onInput={setCapcode} error={capcodeError} />
            <div class="cluster">
              {[capcodes_per_phase, capcodes_per_frame].map((step) => (
                <Button key={step} onClick={() => setCapcode(String((page.capcode ?? 0) + step))}>
                  Add {step}
                </Button>
              ))}
            </div>
            <div role="status">
              <Readings values={{ "Home frame": frame, Phase: phase }} />
            </div>
          </div>
          <Timetable description={description} frame={frame} />
        </div>
      </Panel>
      <Prose title="Four levels, four phases">
        <p>
          Each step of the signal is a <dfn>symbol</dfn>. FLEX can go faster in two ways: twice as many symbols a
          second, or four frequencies in place of two, so that each symbol carries two bits. The bits are dealt out in
          turn to as many as four <dfn>phases</dfn>, A to D. Each phase is a stream of words of its own. A pager reads
          only one, which its capcode picks: the next letter for every {capcodes_per_phase} capcodes.
        </p>
      </Prose>
      <Try>Go from the slowest mode to the fastest. Your pager’s phase is marked.</Try>
      <Panel title="The first symbols of block 0">
        <div class="stack">
          <Segmented
            label="Bits a second / levels"
            value={mode}
            onChange={setMode}
            small
            options={MODES.toReversed().map((value) => ({
              value,
              label: `${modeInfo(value).bit_rate}/${modeInfo(value).levels}`,
            }))}
          />
          <Phases description={description} phase={phase} />
        </div>
      </Panel>
      <Prose title="Words that point at words">
        <p>
          The words have POCSAG’s check bits, but no flag: a word’s place gives its meaning. The{" "}
          <dfn>block information word</dfn> comes first and says where the addresses end. All <dfn>addresses</dfn>{" "}
          follow, so a pager that is not called can go back to sleep at once. Each address has a <dfn>vector</dfn>,
          which says what kind of message it gets and where that is. Checksums guard the vector and the message once
          more.
        </p>
        <p>Small capcodes fit into one word. Large ones take a long address of two.</p>
      </Prose>
      <Try>
        Follow the chain from the address to the text, then try the long address. Every bit below can be flipped.
      </Try>
      <div class="controls">
        <TextField label="Message" value={text} onInput={setText} error={textError} />
        <div class="cluster">
          <Button aria-pressed={capcode === SHORT} onClick={() => setCapcode(SHORT)}>
            Short address
          </Button>
          <Button aria-pressed={capcode === LONG} onClick={() => setCapcode(LONG)}>
            Long address
          </Button>
        </div>
      </div>
      <Chain description={description} />
      <Inspector transmission={transmission} levels={["words", "detail", "pages"]} inUrl />
      <FindTheSlot />
    </>
  );
}

const LINKS = { info: "Block information", address: "Address", vector: "Vector", message: "Message" } as const;

/** The words that a pager reads, in the order in which it reads them. */
function Chain({ description: { pages, words, groups } }: { description: Description }) {
  const own = present(pages[0]).words;
  const rows = groups.map((group) => present(group.rows[0]));
  const first = present(rows.findLast((row) => row.first <= present(own[0]))).first;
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

const WANTED = { frame: 100, phase: "C" };

function FindTheSlot() {
  const [answer, setAnswer] = useUrlParam("answer");
  const { capcodes_per_frame, capcodes_per_phase } = facts().flex;
  const check = () => {
    const outcome = trySample({ mode: FASTEST, capcodes: answer, content: alpha("Hello") });
    if ("reason" in outcome) return notYet(outcome.reason);
    const { frame, phase } = present(outcome.description.pages[0]?.page.flex);
    const result = `A page to ${answer} goes out in frame ${frame}, phase ${phase}.`;
    return frame === WANTED.frame && phase === WANTED.phase ? solved(result) : notYet(result);
  };
  return (
    <Challenge
      lesson="flex"
      task={`Your ${modeInfo(FASTEST).label} network has room to spare in frame ${WANTED.frame}, phase ${WANTED.phase}. Give a new pager a capcode that is at home there.`}
      hint={`Frame ${WANTED.frame} begins at capcode ${WANTED.frame} × ${capcodes_per_frame}. From there, every ${capcodes_per_phase} capcodes move on by one phase.`}
      check={check}
    >
      <div class="controls">
        <NumberField label="The new capcode" value={answer} onInput={setAnswer} />
      </div>
    </Challenge>
  );
}
