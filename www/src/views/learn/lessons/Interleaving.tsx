import { useMemo } from "preact/hooks";
import { type BitPlace, flip } from "#core";
import { covers } from "../../../inspector/atlas";
import { alpha, facts, firstWord, present, type Sample, sampleOf, useSample } from "../../../teaching/specimen";
import { clamp, count, Panel, range, Slider, Term } from "../../../ui";
import { Challenge, notYet, solved } from "../Challenge";
import { useExample } from "../example";
import { useUrlNumber } from "../params";
import { Funnel, MessageField, Pager, Prose, Try } from "../parts";
import { blocksOf } from "./flexFigures";

const LONGEST_BURST = 28;
/** How many bits round the burst are shown one by one. */
const MAGNIFIED = 32;
/** It just fills the stretch of air that is shown. A shorter message is said again until it is as long. */
const FIRST_TEXT = "Engine 4 to the harbour, pier 12, now";

/** A stretch of air, and the word and bit that each of its places holds. */
interface Stretch extends Sample {
  places: BitPlace[];
}

function stretchOf(sample: Sample, start: number, length: number): Stretch {
  const places: BitPlace[] = [];
  for (const [word, { air_start, air_stride }] of sample.description.words.entries()) {
    for (const bit of range(facts().word_bits)) {
      const place = air_start + bit * air_stride - start;
      if (place >= 0 && place < length) places[place] = { word, bit };
    }
  }
  return { ...sample, places };
}

/** The stretch as it arrives when a burst turns over `length` bits from `start` on. */
function strike({ transmission, description, places }: Stretch, start: number, length: number) {
  const hits = places.slice(start, start + length);
  const received = sampleOf(flip(transmission, hits)).description;
  const words = [...new Set(places.map(({ word }) => word))].map((word) => ({
    word,
    hits: hits.filter((hit) => hit.word === word).map(({ bit }) => bit),
    safe: received.words[word]?.corrected === description.words[word]?.received,
    lost: received.words[word]?.status === "lost",
  }));
  return { words, page: received.pages[0]?.page };
}

export function Interleaving() {
  const { capcodeIn, text, textField } = useExample(FIRST_TEXT);
  const content = alpha(text.padEnd(FIRST_TEXT.length, ` ${text}`));
  const pocsagSample = useSample({ mode: "pocsag1200", capcodes: capcodeIn("pocsag1200"), content });
  const flexSample = useSample({ mode: "flex1600/2", capcodes: capcodeIn("flex1600/2"), content });
  // Block 1 holds text, where block 0 begins with the address.
  const block = present(blocksOf(flexSample.description)[1]);
  const flex = useMemo(() => stretchOf(flexSample, block.start, block.length), [flexSample]);
  const pocsag = useMemo(
    () => stretchOf(pocsagSample, firstWord(pocsagSample.description, "message").air_start, block.length),
    [pocsagSample],
  );
  const length = useUrlNumber("length", 9, 1, LONGEST_BURST);
  const start = useUrlNumber("start", 76, 0, block.length - length.value);
  const burst = { start: start.value, length: length.value, onMove: start.set };
  const { block_words } = facts().flex;

  const check = () => {
    const survives = (bits: number) => strike(flex, 0, bits).words.every(({ safe }) => safe);
    const bits = count(length.value, "bit");
    if (!survives(length.value)) return notYet(`A burst of ${bits} is too long: some word gets three of them.`);
    if (survives(length.value + 1)) return notYet(`FLEX corrects a burst of ${bits}, but it can take more.`);
    return solved(`${bits}: two in each of the ${block_words} words. POCSAG is sure to survive only two in a row.`);
  };

  return (
    <>
      <Prose>
        <p>
          On the move, errors do not come one by one. A car passes through a dead spot, and a whole run of bits is gone:
          a <dfn>burst</dfn>. <Term name="pocsag">POCSAG</Term> sends one word after another, so the burst lands in one
          word, and a word can correct only two bits.
        </p>
        <p>
          <Term name="flex">FLEX</Term> <dfn>interleaves</dfn>. It writes {block_words} words as rows and sends them by
          columns: the first bit of each word, then the second of each, and so on. The same burst is now shared out
          among all {block_words}.
        </p>
      </Prose>
      <Try>
        Drag the red burst along either strip of air, and make it longer. Under the strip, each bit bears the number of
        the word that it belongs to. A short message is repeated, to fill the strip.
      </Try>
      <div class="controls">
        <MessageField {...textField} error={flexSample.textError} />
      </div>
      <div>
        <div class="burst-sliders">
          <Slider label="The burst starts at" {...start.slider} format={(bit) => `bit ${bit}`} />
          <Slider label="Its length" {...length.slider} format={(bits) => count(bits, "bit")} />
        </div>
        <div class="columns" style={{ "--column": "21rem" }}>
          <Struck title="POCSAG: word by word" stretch={pocsag} {...burst} />
          <Struck title="FLEX: interleaved" stretch={flex} {...burst} />
        </div>
      </div>
      <Prose>
        <p>
          Interleaving adds no check bits: it only puts all of them to work. The price is that a burst which is too long
          ruins all {block_words} words at once, where POCSAG loses one or two.
        </p>
      </Prose>
      <Challenge
        lesson="interleaving"
        task="Set the longest burst after which FLEX’s check bits can still correct every word."
        hint="How many wrong bits can one word correct, and how many words share the burst?"
        check={check}
        answeredIn={["length"]}
      >
        <div class="controls">
          <Slider label="Longest burst" {...length.slider} format={(bits) => count(bits, "bit")} />
        </div>
      </Challenge>
    </>
  );
}

interface StruckProps {
  title: string;
  stretch: Stretch;
  start: number;
  length: number;
  onMove: (start: number) => void;
}

function Struck({ title, stretch, start, length, onMove }: StruckProps) {
  const { words, page } = useMemo(() => strike(stretch, start, length), [stretch, start, length]);
  const { places } = stretch;
  const numberOf = (word: number) => words.findIndex((other) => other.word === word) + 1;
  const near = clamp(start - Math.floor((MAGNIFIED - length) / 2), 0, places.length - MAGNIFIED);
  const drag = (event: PointerEvent & { currentTarget: Element }) => {
    if (event.type === "pointerdown") event.currentTarget.setPointerCapture(event.pointerId);
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const { left, width } = event.currentTarget.getBoundingClientRect();
    onMove(Math.round(((event.clientX - left) / width) * places.length - length / 2));
  };
  return (
    <Panel title={title}>
      <div class="stack" style={{ "--gap": "var(--space-2)" }}>
        <Pager page={page} sent={stretch.description.pages[0]?.page.text} />
        <p class="caps">On air</p>
        <div>
          <svg
            class="air-strip"
            viewBox={`0 0 ${places.length} 10`}
            preserveAspectRatio="none"
            role="img"
            aria-label={`${places.length} bits on air, with a burst from bit ${start}`}
            onPointerDown={drag}
            onPointerMove={drag}
          >
            {places.map(
              ({ word }, place) => numberOf(word) % 2 === 1 && <rect key={place} x={place} width={1} height={10} />,
            )}
            <rect class="burst" x={start} y={0} width={length} height={10} />
          </svg>
          <Funnel from={near} length={MAGNIFIED} of={places.length} />
          <div class="struck-bits magnified" aria-hidden="true">
            {places.slice(near, near + MAGNIFIED).map(({ word }, offset) => (
              <i key={offset} data-wrong={covers({ start, length }, near + offset) || undefined}>
                {numberOf(word)}
              </i>
            ))}
          </div>
        </div>
        <p class="caps">Put back into words</p>
        <ol class="struck">
          {words.map(({ word, hits, safe, lost }) => (
            <li key={word}>
              <span>Word {numberOf(word)}</span>
              <span class="struck-bits" aria-hidden="true">
                {range(facts().word_bits).map((bit) => (
                  <i key={bit} data-wrong={hits.includes(bit) || undefined} />
                ))}
              </span>
              <span data-tone={hits.length === 0 ? undefined : safe ? "success" : "error"}>
                {hits.length === 0
                  ? "untouched"
                  : `${hits.length} wrong: ${safe ? "corrected" : lost ? "lost" : "misread"}`}
              </span>
            </li>
          ))}
        </ol>
      </div>
    </Panel>
  );
}
