// The steps from a capcode and a text to a waveform. Together their rules are all that a reader needs.

import type { ComponentChildren } from "preact";
import { type PlaceRole, type Questions, type Worksheet, worksheet } from "#receiver";
import { alpha, facts, numeric, present } from "../../../teaching/specimen";
import { count, Disclosure, Term } from "../../../ui";
import { modeInfo } from "../../../wasm/modes";
import { CodeTable, codesOf } from "../CodeTable";
import { DivisionSheet } from "../lessons/bchFigures";
import { Batches, CapcodeParts, Characters, Divisions, HexTable, Timeline, Waveform, Words, widthOf } from "./figures";

/** A page on the desk: its working, and whether it is one of digits. */
export interface Job {
  sheet: Worksheet;
  digits: boolean;
}

export interface Step {
  name: keyof Questions;
  title: string;
  /** What to do. It gives none of this page's results away. */
  rule: (job: Job) => ComponentChildren;
  /** A table or a sample to work from. */
  aid?: (job: Job) => ComponentChildren;
  /** What the rule gives for this page. */
  result: (job: Job) => ComponentChildren;
  /** The page after this step. */
  figure: (job: Job) => ComponentChildren;
  /** Longer working, which is `unfolded` on paper. */
  working?: (job: Job, unfolded: boolean) => ComponentChildren;
  /** Whether it begins anew, and needs nothing of the step before. */
  fresh?: true;
  /** Whether the figure of the step before shows what this one asks for. */
  isSpoiltByFigure?: true;
}

const placesOf = ({ batches }: Worksheet, role: PlaceRole) =>
  batches.flat().filter((place) => place.role === role).length;
const bitsOnAir = ({ batches }: Worksheet) => facts().preamble_bits + batches.flat().length * facts().word_bits;
const inFours = (bits: string) => bits.replace(/.{4}(?=.)/g, "$& ");

/** A pager whose address word takes only a few rows to divide. */
const SAMPLE_CAPCODE = 48;

function SampleDivision() {
  const { division } = present(worksheet(SAMPLE_CAPCODE, alpha("")).words[0]);
  return (
    <div class="hand-sample">
      <p class="caps">A sample: the address word of capcode {SAMPLE_CAPCODE}</p>
      <DivisionSheet division={division} steps={division.steps.length} />
    </div>
  );
}

export function steps(): Step[] {
  const { word_bits, data_bits, check_bits, address_bits, frames, frame_bits, generator, preamble_bits } = facts();
  const { sync, sync_hex, idle, idle_hex } = facts();
  const contentBits = data_bits - 1;
  const places = 2 * frames;
  const space = present(codesOf(true).find(({ text }) => text === " "));
  const [textFunction, digitFunction] = [alpha, numeric].map((content) => worksheet(0, content("")).function);
  const inTwoBits = (value = 0) => <code>{value.toString(2).padStart(2, "0")}</code>;
  return [
    {
      name: "frame",
      title: "The frame",
      fresh: true,
      rule: () => (
        <p>
          Divide the <Term name="capcode">capcode</Term> by {frames}. The result, rounded down, is the{" "}
          <dfn>address</dfn>, which will be sent. The remainder, 0 to {frames - 1}, is the pager’s <dfn>frame</dfn>,
          which will decide where the address stands. In binary, that just cuts off the last {frame_bits} bits.
        </p>
      ),
      result: ({ sheet }) =>
        `${sheet.capcode} = ${sheet.address} × ${frames} + ${sheet.frame}. The address is ${sheet.address}, and the frame is ${sheet.frame}.`,
      figure: ({ sheet }) => <CapcodeParts sheet={sheet} />,
    },
    {
      name: "address",
      title: "The address word",
      isSpoiltByFigure: true,
      rule: () => (
        <>
          <p>
            Every word has {word_bits} bits, and begins with {data_bits} <dfn>data bits</dfn>. Those of the address word
            are, from the left:
          </p>
          <ol class="steps">
            <li>
              The <dfn>flag</dfn>, <code>0</code>.
            </li>
            <li>The address in binary, high bit first, with zeros on its left to make {address_bits} bits.</li>
            <li>
              The <Term name="function">function</Term> in two bits. Use the usual one: {inTwoBits(textFunction)} for a
              page of text, and {inTwoBits(digitFunction)} for a page of digits.
            </li>
          </ol>
          <p class="aside">
            To turn a number into binary, halve it again and again, rounding down, until it is 0. Write 1 for each odd
            number on the way and 0 for each even one, from right to left. So 6, 3, 1 gives <code>110</code>.
          </p>
        </>
      ),
      result: ({ sheet }) =>
        `${sheet.address} is ${sheet.address.toString(2)} in binary. The word’s last ${word_bits - data_bits} bits come later.`,
      figure: ({ sheet }) => <Words sheet={sheet} stage="address" />,
    },
    {
      name: "codes",
      title: "Character codes",
      fresh: true,
      rule: ({ sheet, digits }) => (
        <p>
          Look up each character of the message, spaces too, and write down its {widthOf(sheet)} bits.{" "}
          {digits ? (
            "A page of digits can hold only these signs."
          ) : (
            <>
              This table is <Term name="ascii">ASCII</Term>. Capitals and small letters differ, and digits in a text are
              looked up here like any letter.
            </>
          )}{" "}
          Add nothing to mark the start or the end.
        </p>
      ),
      aid: ({ digits }) => (
        <>
          <CodeTable digits={digits} />
          <div class="screen-only">
            <Disclosure
              summary={`A page of ${digits ? "text" : "digits"} has another table, of ${codesOf(!digits)[0]?.bits.length} bits each`}
            >
              <CodeTable digits={!digits} />
            </Disclosure>
          </div>
        </>
      ),
      result: ({ sheet }) => `${count(sheet.characters.length, "character")} of ${widthOf(sheet)} bits.`,
      figure: ({ sheet }) => <Characters sheet={sheet} />,
    },
    {
      name: "reversal",
      title: "Reversal",
      rule: () => (
        <p>
          A character is sent low bit first. So write each code backwards, by itself. The characters keep their order.
          Nothing else in a page is ever reversed.
        </p>
      ),
      result: ({ sheet }) => `Joined, they make a row of ${sheet.characters.length * widthOf(sheet)} bits.`,
      figure: ({ sheet }) => <Characters sheet={sheet} reversed />,
    },
    {
      name: "packing",
      title: "Packing",
      rule: () => (
        <p>
          Join the reversed codes into one row, and cut it from the left into pieces of {contentBits} bits, even through
          the middle of a character. Each piece makes a <dfn>message word</dfn>: write the flag, <code>1</code>, then
          the piece. The last piece may be short.
        </p>
      ),
      result: ({ sheet }) =>
        `${sheet.characters.length * widthOf(sheet)} bits take ${count(sheet.words.length - 1, "message word")}.`,
      figure: ({ sheet }) => <Words sheet={sheet} stage="packing" />,
    },
    {
      name: "fill",
      title: "Fill",
      rule: () => (
        <>
          <p>
            If the last piece has fewer than {contentBits} bits, fill it up on its right. If it is full already, add
            nothing. Then every word has its {data_bits} data bits.
          </p>
          <p>
            After text, fill with zeros, however many it takes. A pager reads them as the invisible{" "}
            <Term name="nul">NUL</Term>, and drops any that are too few for a character. After digits, fill with spaces,
            each reversed like any character: <code>{space.sent}</code>.
          </p>
        </>
      ),
      result: ({ sheet }) =>
        sheet.fill
          ? `The last word lacks ${count(sheet.fill.length, "bit")}.`
          : "The last word is full: it needs no fill.",
      figure: ({ sheet }) => <Words sheet={sheet} stage="fill" />,
    },
    {
      name: "check",
      title: "Check bits",
      rule: () => (
        <>
          <p>
            Each word, the address word too, gets {check_bits} <Term name="bch">BCH</Term> check bits of its own:
          </p>
          <ol class="steps">
            <li>
              Write its {data_bits} data bits, flag included, and {check_bits} zeros after them.
            </li>
            <li>
              Write the generator, <code>{generator}</code>, under the row, so that it starts under the row’s first 1.
            </li>
            <li>
              Make a new row. Where the generator stands, write 1 if the two bits differ and 0 if they are the same.
              Copy all other bits.
            </li>
            <li>
              Write the generator under the new row, and go on in this way until the first {data_bits} bits are all 0.
              The last {check_bits} are then the check bits. Write them after the word’s original data bits.
            </li>
          </ol>
          <p class="aside">
            To test your work, divide again with your check bits in place of the zeros. This time all bits must come to
            0.
          </p>
        </>
      ),
      aid: () => <SampleDivision />,
      result: ({ sheet }) =>
        `That takes ${count(sheet.words.length, "division")}, in which the generator is used ${count(sheet.words.flatMap(({ division }) => division.steps).length, "time")}.`,
      figure: ({ sheet }) => <Words sheet={sheet} stage="check" />,
      working: ({ sheet }, unfolded) => <Divisions words={sheet.words} unfolded={unfolded} />,
    },
    {
      name: "parity",
      title: "Parity",
      rule: () => (
        <p>
          Count the ones in each word’s {word_bits - 1} bits: data bits and check bits. If the count is odd, write a{" "}
          <code>1</code> after them; if it is even, write a <code>0</code>. Now the word is complete, and has an even
          number of ones.
        </p>
      ),
      result: ({ sheet }) => `The counts are ${sheet.words.map(({ ones }) => ones).join(", ")}.`,
      figure: ({ sheet }) => <Words sheet={sheet} stage="parity" />,
    },
    {
      name: "hex",
      title: "Hex, sync and idle",
      rule: () => (
        <>
          <p>
            Words are written down in <Term name="hex">hex</Term>. Cut each into groups of four bits from the left, and
            write each group’s sign from the table.
          </p>
          <p>Two more words are always the same. They are complete as they stand, with check bits and parity:</p>
          <dl class="terms">
            <dt data-kind="sync">Sync word</dt>
            <dd>
              <code>
                <b>{sync_hex}</b> = {inFours(sync)}
              </code>
            </dd>
            <dt data-kind="fill">Idle word</dt>
            <dd>
              <code>
                <b>{idle_hex}</b> = {inFours(idle)}
              </code>
            </dd>
          </dl>
        </>
      ),
      aid: () => <HexTable />,
      result: ({ sheet }) => `The page’s own words are ${sheet.words.map(({ hex }) => hex).join(", ")}.`,
      figure: ({ sheet }) => <Words sheet={sheet} stage="hex" />,
    },
    {
      name: "batch",
      title: "Into batches",
      rule: () => (
        <>
          <p>
            A <dfn>batch</dfn> is the sync word and then {places} places for words: two for frame 0, two for frame 1,
            and so on to frame {frames - 1}.
          </p>
          <ol class="steps">
            <li>Write the sync word, then two idle words for each frame before the pager’s own.</li>
            <li>
              Put the address word in the first place of the pager’s frame. The second would do too, but is used only
              when another page is in the way.
            </li>
            <li>Put the message words straight after it, one in each place, whatever frames those belong to.</li>
            <li>
              If the batch is full and words are left, start another: write the sync word again, and go on with the next
              message word in frame 0. The address word is not repeated.
            </li>
          </ol>
        </>
      ),
      result: ({ sheet }) => {
        const later = sheet.batches.slice(1).flatMap((batch) => batch.filter(({ role }) => role === "message")).length;
        const crossing =
          later > 0
            ? `The page crosses a batch, with ${count(later, "message word")} still to go.`
            : "The message fits in this batch.";
        return `Frame ${sheet.frame} comes after ${count(placesOf(sheet, "waiting"), "idle word")}. ${crossing}`;
      },
      figure: ({ sheet }) => <Batches sheet={sheet} />,
    },
    {
      name: "end",
      title: "The end",
      rule: () => (
        <>
          <p>
            A pager knows that its message is over when an idle word follows it, or another page’s address. And batches
            are always sent whole. So end in one of two ways:
          </p>
          <ul class="steps">
            <li>If the last batch has places left, fill them all with idle words.</li>
            <li>
              If the message ended in its very last place, add one more batch: the sync word and {places} idle words.
            </li>
          </ul>
        </>
      ),
      result: ({ sheet }) =>
        `With ${count(placesOf(sheet, "closing"), "idle word")} at the end there are ${sheet.batches.flat().length} words. These are all the words that go on air.`,
      figure: ({ sheet }) => <Batches sheet={sheet} closed />,
    },
    {
      name: "preamble",
      title: "The preamble",
      rule: () => (
        <p>
          Before the first sync word, and only there, go {preamble_bits} bits that wake the pagers. They alternate,
          start with 1 and end with 0: <code>1010…10</code>, which in hex is the digit A, {preamble_bits / 4} times. The
          words follow with no gap, each from its leftmost bit.
        </p>
      ),
      result: ({ sheet }) =>
        `${preamble_bits} + ${sheet.batches.flat().length} × ${word_bits} = ${bitsOnAir(sheet)} bits go on air.`,
      figure: ({ sheet }) => <Timeline sheet={sheet} />,
    },
    {
      name: "waveform",
      title: "The waveform",
      rule: ({ sheet }) => {
        const { baud, deviation_hz } = modeInfo(sheet.transmission.mode);
        return (
          <p>
            Hold one level for each bit, for 1/{baud} of a second: low (L) for a 1, and high (H) for a 0. The
            transmitter turns high into a <Term name="frequency">frequency</Term> {deviation_hz / 1000} kHz above its
            usual one, and low into one as far below. A pager is set to one speed by its owner; another speed changes
            nothing but the time.
          </p>
        );
      },
      result: ({ sheet }) => {
        const { baud } = modeInfo(sheet.transmission.mode);
        return `${bitsOnAir(sheet)} bits at ${baud} a second take ${((1000 * bitsOnAir(sheet)) / baud).toFixed(1)} ms. The page is done.`;
      },
      figure: ({ sheet }) => <Waveform sheet={sheet} />,
    },
  ];
}
