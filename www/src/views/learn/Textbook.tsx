import { facts } from "../../teaching/specimen";
import { Disclosure } from "../../ui";
import type { LessonName } from "./course";

/** For each lesson, what a syllabus calls its ideas. */
function names(): Partial<Record<LessonName, Record<string, string>>> {
  const { generator, word_bits, data_bits } = facts();
  const powers = [...generator].flatMap((bit, place) => (bit === "1" ? [generator.length - 1 - place] : []));
  const raised = (power: number) => String(power).replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "");
  const polynomial = powers.map((power) => (power === 0 ? "1" : `x${raised(power)}`)).join(" + ");
  const code = `BCH(${word_bits - 1},${data_bits})`;
  return {
    radio: {
      "Binary FSK": "Two frequencies for two symbols. The phase runs on without a jump, so it is continuous-phase FSK.",
      "NRZ line code": "The two levels: each is held for the whole bit, and does not return to zero.",
      "Symbol timing recovery": "What the preamble is for.",
      "Frame synchronisation": "Finding the sync word, by correlation with a unique word.",
    },
    codeword: {
      "Systematic block code": "The data bits stand in the word as they are, and the check bits follow.",
      "Code rate": `The share of the bits that are data: ${data_bits}/${word_bits}.`,
      "Single parity check": "The last bit. It makes an extended code of the BCH code.",
    },
    capcode: {
      "Time-division multiplexing": "Each pager has its time slot, the frame, and the slot is a part of its address.",
    },
    text: {
      "Bit order": "Characters go least significant bit (LSB) first.",
      "Binary-coded decimal": "Four bits for each digit.",
    },
    bch: {
      [code]: `The code: ${word_bits - 1} bits, of which ${data_bits} are data. It is linear and cyclic.`,
      "Generator polynomial": `The generator, read as g(x) = ${polynomial}. The long division is that of polynomials over GF(2).`,
      "Hamming distance":
        "The number of places in which two words differ. It is at least 5 between valid words, and 6 with the parity bit: enough to correct two errors and detect three.",
      "Syndrome decoding": "Looking the wrong bits up by the remainder.",
      "Chase decoding": "The soft decoder: it tries flipping the least reliable bits.",
      "Coding gain":
        "How much weaker the signal may be for the same share of wrong bits, once the check bits are paid for.",
    },
    flex: {
      "4-FSK": "Four frequencies, with two bits for each. Neighbours differ in one bit: a Gray code.",
      Multiplexing: "The phases are time-division multiplexed, bit by bit.",
    },
    interleaving: {
      "Block interleaver": `Write rows, send columns. Its depth is ${facts().flex.block_words}.`,
      "Burst error": "A run of wrong bits, as fading makes. Interleaving turns it into scattered ones.",
    },
    groups: { Multicast: "One message to several receivers, at an address that they share." },
    channel: {
      "AWGN channel": "The noise here is additive, white and Gaussian.",
      "Eb/N0": "The energy of a bit over the noise’s power in each hertz.",
      "Intersymbol interference": "What the voice filter causes, and what closes the eye.",
      Equalisation:
        "Learning the channel and undoing it. The search for the best run of symbols is the Viterbi algorithm.",
    },
  };
}

export function Textbook({ lesson }: { lesson: LessonName }) {
  const entries = names()[lesson];
  if (!entries) return null;
  return (
    <div class="not-embedded">
      <Disclosure summary="What a textbook calls this">
        <dl class="glossary textbook">
          {Object.entries(entries).map(([name, meaning]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
        {["bch", "interleaving", "channel"].includes(lesson) && (
          <p>
            <a href="#/learn/curve">Measure it on the error curve</a>
          </p>
        )}
      </Disclosure>
    </div>
  );
}
