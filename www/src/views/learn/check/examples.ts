// Dumps to try, written out by the encoder as people's programs would print them.

import type { Description, Specimen } from "#receiver";
import { alpha, facts, firstWord, numeric, present, sample, upsideDown, wordBits } from "../../../teaching/specimen";

const HELLO: Specimen = { mode: "pocsag1200", capcodes: "1234567", content: alpha("Hello, is this thing on?") };

const WORDS_A_LINE = 4;

const described = (changes: Partial<Specimen> = {}) => sample({ ...HELLO, ...changes }).description;

function lines(items: string[], separator = " ") {
  return items
    .map((item, index) => item + ((index + 1) % WORDS_A_LINE ? separator : `${separator.trim()}\n`))
    .join("")
    .trim();
}

const wordsInHex = ({ words }: Description) => lines(words.map(({ hex }) => hex));

/** Everything on air, the preamble too. */
function airInHex(bits: string) {
  const { word_bits } = facts();
  const words = bits.match(new RegExp(`.{${word_bits}}`, "g")) ?? [];
  return lines(
    words.map((word) =>
      Number.parseInt(word, 2)
        .toString(16)
        .toUpperCase()
        .padStart(word_bits / 4, "0"),
    ),
  );
}

function flexWords(content = HELLO.content) {
  const { words, pages } = described({ mode: "flex1600/2", content });
  return words.slice(0, present(pages[0]?.words.at(-1)) + 1).map(({ hex }) => hex);
}

/** A page whose last word is that of another: every word is valid, but the checksums no longer fit. */
const spliced = () => [...flexWords(alpha("Meet at six")).slice(0, -1), ...flexWords(alpha("Meet at ten")).slice(-1)];

export const EXAMPLES = {
  code: {
    title: "A C array",
    write: () =>
      `uint32_t words[] = {\n${lines(
        described({ capcodes: "8" }).words.map(({ hex }) => `0x${hex}`),
        ", ",
      )}\n};`,
  },
  word: {
    title: "One word in binary",
    write: () => wordBits(firstWord(described(), "address").received),
  },
  flex: { title: "FLEX words", write: () => lines(flexWords()) },
  "high-bit-first": { title: "High bit first", write: () => wordsInHex(described({ mistake: "high-bit-first" })) },
  "wrong-parity": { title: "Wrong parity", write: () => wordsInHex(described({ mistake: "wrong-parity" })) },
  "missing-sync": { title: "Missing sync word", write: () => wordsInHex(described({ mistake: "missing-sync" })) },
  "zero-padding": {
    title: "Filled with zeros",
    write: () => wordsInHex(described({ mistake: "zero-padding", content: numeric("5550157") })),
  },
  "missing-flag": { title: "Missing message flag", write: () => wordsInHex(described({ mistake: "missing-flag" })) },
  "eight-bits": { title: "Eight bits a character", write: () => wordsInHex(described({ mistake: "eight-bits" })) },
  "short-batch": { title: "Sync word too early", write: () => wordsInHex(described({ mistake: "short-batch" })) },
  "unreversed-fill": {
    title: "Fill not reversed",
    write: () => wordsInHex(described({ mistake: "unreversed-fill", content: numeric("5550157") })),
  },
  "short-preamble": { title: "Short preamble", write: () => airInHex(described({ mistake: "short-preamble" }).bits) },
  inverted: {
    title: "Inverted polarity",
    write: () => airInHex(upsideDown(described().bits)),
  },
  "wrong-checksum": { title: "Wrong checksum", write: () => lines(spliced()) },
};

export type ExampleName = keyof typeof EXAMPLES;

export const SOUND_EXAMPLES = ["code", "word", "flex"] as const;

/** What the owner of the pager sees of each mistake. */
export const SYMPTOMS = {
  "high-bit-first": "The pager beeps, but shows nonsense.",
  "zero-padding": "A number gains zeros at its end.",
  "unreversed-fill": "A number gains threes at its end.",
  "missing-flag": "The pager beeps, but shows no message.",
  "eight-bits": "The first letter is right, and the rest is nonsense.",
  "short-batch": "Only pages in the first batch arrive, and none to frame 7 is intact.",
  "missing-sync": "Short pages arrive, but long ones break off.",
  "wrong-parity": "Some decoders read the page; others report errors.",
  "short-preamble": "The pager wakes only now and then.",
  inverted: "A decoder reads the page, but the pager stays silent.",
  "wrong-checksum": "A FLEX pager drops the page, or marks it as damaged.",
} satisfies Partial<Record<ExampleName, string>>;

export const FAULTY_EXAMPLES = Object.keys(SYMPTOMS) as (keyof typeof SYMPTOMS)[];
