// Dumps to try, written out by the encoder as people's programs would print them.

import type { Description, Specimen } from "#receiver";
import { alpha, facts, numeric, present, sample } from "../specimen";

const HELLO: Specimen = { mode: "pocsag1200", capcodes: "1234567", content: alpha("Hello, is this thing on?") };

const described = (changes: Partial<Specimen> = {}) => sample({ ...HELLO, ...changes }).description;

function lines(items: string[], perLine: number, separator = " ") {
  return items
    .map((item, index) => item + ((index + 1) % perLine ? separator : `${separator.trim()}\n`))
    .join("")
    .trim();
}

const wordsInHex = ({ words }: Description) =>
  lines(
    words.map(({ hex }) => hex),
    4,
  );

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
    4,
  );
}

function flexWords() {
  const { words, pages } = described({ mode: "flex1600/2" });
  return lines(
    words.slice(0, present(pages[0]?.words.at(-1)) + 1).map(({ hex }) => hex),
    4,
  );
}

export const EXAMPLES = {
  code: {
    title: "A C array",
    write: () =>
      `uint32_t words[] = {\n${lines(
        described({ capcodes: "8" }).words.map(({ hex }) => `0x${hex}`),
        4,
        ", ",
      )}\n};`,
  },
  word: {
    title: "One word in binary",
    write: () =>
      described()
        .words.find(({ role }) => role === "address")
        ?.received.toString(2)
        .padStart(facts().word_bits, "0") ?? "",
  },
  flex: { title: "FLEX words", write: flexWords },
  "high-bit-first": { title: "High bit first", write: () => wordsInHex(described({ mistake: "high-bit-first" })) },
  "wrong-parity": { title: "Wrong parity", write: () => wordsInHex(described({ mistake: "wrong-parity" })) },
  "missing-sync": { title: "Missing sync word", write: () => wordsInHex(described({ mistake: "missing-sync" })) },
  "zero-padding": {
    title: "Filled with zeros",
    write: () => wordsInHex(described({ mistake: "zero-padding", content: numeric("5550157") })),
  },
  "short-preamble": { title: "Short preamble", write: () => airInHex(described({ mistake: "short-preamble" }).bits) },
  inverted: {
    title: "Inverted polarity",
    write: () => airInHex(described().bits.replace(/./g, (bit) => (bit === "1" ? "0" : "1"))),
  },
};

export type ExampleName = keyof typeof EXAMPLES;

export const SOUND_EXAMPLES = ["code", "word", "flex"] as const;
export const FAULTY_EXAMPLES = (Object.keys(EXAMPLES) as ExampleName[]).slice(SOUND_EXAMPLES.length);
