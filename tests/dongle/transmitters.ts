/** Runs in Node: turns pages into carriers for the simulated air. */
import { type Description, describe, type Message, type Mode, modes } from "#receiver";
import { transmissionOf } from "../support/codec";
import { type Carrier, DEVIATION_RATE, KEYED_OFF } from "./scenario";

/** Edges between levels are spread over this many values, which keeps a carrier inside its channel. */
const EDGE = 5;

export interface Transmitter extends Carrier {
  /** The length of the stretch that repeats. */
  loopSeconds: number;
  /** For each page, the time within that stretch at which its last bit has left. */
  pageEnds: { text: string; seconds: number }[];
}

/** Hz above the carrier, at `DEVIATION_RATE`. */
function deviationOf({ mode, sections, levels }: Description): number[] {
  const third = (modes().find((info) => info.mode === mode)?.deviation_hz ?? 0) / 3;
  const steps: number[] = [];
  for (const { time, baud, first_symbol, length, bits_per_symbol } of sections) {
    for (let symbol = 0; symbol < length / bits_per_symbol; symbol++) {
      const end = Math.round((time + (symbol + 1) / baud) * DEVIATION_RATE);
      while (steps.length < end) steps.push(third * (levels[first_symbol + symbol] ?? 0));
    }
  }
  return steps.map((_, at) => steps.slice(at, at + EDGE).reduce((sum, hz) => sum + hz) / EDGE);
}

function lastBitSeconds({ words, sections }: Description, pageWords: number[]): number {
  const end = Math.max(
    ...pageWords.map((index) => (words[index]?.air_start ?? 0) + 31 * (words[index]?.air_stride ?? 0)),
  );
  const section = sections.findLast(({ start }) => start <= end);
  if (!section) throw new Error("a word lies outside the transmission");
  return section.time + (end + 1 - section.start) / section.bits_per_symbol / section.baud;
}

const encoded = (deviation: number[]) => Buffer.from(Int16Array.from(deviation).buffer).toString("base64");

/** A carrier that is never keyed off and carries nothing, as the harmonics of computers' clocks do. */
export function birdie(frequencyHz: number, amplitude = 10): Carrier {
  return { frequencyHz, amplitude, deviation: encoded([0]) };
}

/** Narrow FM with something like speech on it: a wandering pitch with its harmonics, in syllables, and a pause. */
export function voice(frequencyHz: number, amplitude = 10): Carrier {
  const [talkSeconds, pauseSeconds, harmonicHz] = [2.5, 0.5, 700];
  const talk = Array.from({ length: talkSeconds * DEVIATION_RATE }, (_, tick) => {
    const seconds = tick / DEVIATION_RATE;
    const phase = 2 * Math.PI * 150 * seconds + 25 * Math.sin(9 * seconds);
    const sound = [2, 3, 5, 8].reduce((sum, harmonic) => sum + Math.sin(harmonic * phase), 0);
    return harmonicHz * sound * Math.abs(Math.sin(11 * seconds));
  });
  const pause = new Array<number>(pauseSeconds * DEVIATION_RATE).fill(KEYED_OFF);
  return { frequencyHz, amplitude, deviation: encoded(talk.concat(pause)) };
}

/** Sends each list of messages as one transmission, with a pause before each, over and over. */
export function transmitter(
  frequencyHz: number,
  mode: Mode,
  transmissions: Message[][],
  { amplitude = 10, pauseSeconds = 0.4 } = {},
): Transmitter {
  let deviation: number[] = [];
  const pageEnds = transmissions.flatMap((messages) => {
    const description = describe(transmissionOf(mode, ...messages), "ascii");
    deviation = deviation.concat(new Array(Math.round(pauseSeconds * DEVIATION_RATE)).fill(KEYED_OFF));
    const start = deviation.length / DEVIATION_RATE;
    deviation = deviation.concat(deviationOf(description));
    return description.pages.map(({ page, words }) => ({
      text: page.text,
      seconds: start + lastBitSeconds(description, words),
    }));
  });
  return {
    frequencyHz,
    amplitude,
    deviation: encoded(deviation),
    loopSeconds: deviation.length / DEVIATION_RATE,
    pageEnds,
  };
}
