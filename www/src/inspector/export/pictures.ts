// The three pictures of a transmission that suit a slide, each round the selected word.

import { printable, type WordSummary } from "#core";
import { range } from "../../ui";
import { modeInfo } from "../../wasm/modes";
import { type Atlas, covers, KIND_OF_ROLE } from "../atlas";
import { visible } from "../format";
import { placeNames } from "../names";
import type { Figure, Shape } from "./figure";

const WIDTH = 1280;
const MARGIN = 32;
/** A letter's mean width over its size, for telling whether a label fits. */
const LETTER_WIDTH = 0.58;
/** The description gives levels in thirds of the deviation. */
const OUTER_LEVEL = 3;

const heading = (text: string): Shape => ({ text, at: [MARGIN, 52], size: 28, colour: "ink", left: true });
const fitting = (names: string[], room: number, size: number) =>
  names.find((name) => name.length * size * LETTER_WIDTH <= room) ?? "";

/** A word's bits in their fields' colours, `cell` apart and `height` high. */
function bitsOf(atlas: Atlas, word: WordSummary, [x, y]: [number, number], cell: number, height: number): Shape[] {
  const digits = atlas.digits(word.received);
  const wrong = atlas.repairs(word);
  return atlas.fieldsOf(word).flatMap(({ kind: own, start, length }): Shape[] => {
    const kind = word.role === "idle" ? "fill" : own;
    const digit = (bit: number): Shape => ({
      text: digits[bit] ?? "",
      at: [x + (bit + 0.5) * cell, y + 0.7 * height],
      size: 0.58 * height,
      colour: wrong.includes(bit) ? "error" : `kind-${kind}`,
      mono: true,
    });
    const box: Shape = { box: [x + start * cell + 1, y, length * cell - 2, height], colour: `kind-${kind}-wash` };
    return [box, ...range(length).map((bit) => digit(start + bit))];
  });
}

/** The name of each of a word's fields, or the character that it holds. */
function namesOf(atlas: Atlas, index: number, word: WordSummary, [x, y]: [number, number], cell: number): Shape[] {
  const size = 20;
  const named = atlas.fieldsOf(word).map(({ start, length, kind, label }) => {
    const character = atlas.characterAt({ word: index, bit: start });
    const text = character ? visible(character) : label;
    return { text, kind, left: start * cell, right: (start + length) * cell, width: text.length * size * LETTER_WIDTH };
  });
  const middles = placeNames(named, atlas.width * cell);
  return named.flatMap(({ text, kind }, place): Shape[] =>
    middles[place] === undefined ? [] : [{ text, at: [x + middles[place], y], size, colour: `kind-${kind}` }],
  );
}

function wordPicture(atlas: Atlas, index: number, word: WordSummary): Figure {
  const cell = (WIDTH - 2 * MARGIN) / atlas.width;
  const title = `${word.hex}: ${printable(word.label)}`;
  const shapes = [
    heading(title),
    ...bitsOf(atlas, word, [MARGIN, 84], cell, 60),
    ...namesOf(atlas, index, word, [MARGIN, 176], cell),
  ];
  return { title, width: WIDTH, height: 208, shapes };
}

/** A POCSAG batch, or a FLEX block. */
function batchPicture(atlas: Atlas, index: number): Figure {
  const { groups, words, mode } = atlas.description;
  const [line, cell, left] = [35, 20, 150];
  const group = groups.findLast(({ rows }) => (rows[0]?.first ?? Infinity) <= index);
  const isFlex = modeInfo(mode).protocol === "flex";
  const rows = (group?.rows ?? []).filter(
    ({ first, count }) => !isFlex || covers({ start: first, length: count }, index),
  );
  const listed = rows.flatMap(({ label, first, count }) =>
    words.slice(first, first + count).map((word, place) => ({ word, label: place === 0 ? label : "" })),
  );
  const shapes = listed.flatMap(({ word, label }, place): Shape[] => {
    const top = 80 + place * line;
    const said = printable(word.label);
    const text = (text: string, x: number, colour: string) => ({
      text,
      at: [x, top + 22] as [number, number],
      size: 19,
      colour,
      left: true as const,
    });
    return [
      text(fitting([label], left - MARGIN, 19), MARGIN, "muted"),
      ...bitsOf(atlas, word, [left, top], cell, line - 4),
      { ...text(word.hex, left + 660, "ink"), mono: true },
      text(
        fitting([said, `${said.slice(0, 28)}…`], WIDTH - left - 780, 19),
        left + 780,
        `kind-${KIND_OF_ROLE[word.role]}`,
      ),
    ];
  });
  const title = group?.label ?? "Words";
  return { title, width: WIDTH, height: 104 + listed.length * line, shapes: [heading(title), ...shapes] };
}

/** A word's length of air from the word's start, as it would be sent. */
function waveformPicture(atlas: Atlas, index: number, word: WordSummary, timed: boolean): Figure {
  const { bits, levels, mode } = atlas.description;
  const { deviation_hz, label, protocol } = modeInfo(mode);
  const [left, middle, reach] = [140, 170, 70];
  const cell = (WIDTH - MARGIN - left) / atlas.width;
  const first = atlas.blockStart(word);
  const shown = range(Math.min(atlas.width, bits.length - first));
  const y = (level: number) => middle - (reach * level) / OUTER_LEVEL;
  const trace = shown.flatMap((bit): [number, number][] => {
    const section = atlas.sectionAt(first + bit);
    const symbol =
      section && section.first_symbol + Math.floor((first + bit - section.start) / section.bits_per_symbol);
    const height = y(levels[symbol ?? -1] ?? 0);
    return [
      [left + bit * cell, height],
      [left + (bit + 1) * cell, height],
    ];
  });
  const scale = [OUTER_LEVEL, -OUTER_LEVEL].map(
    (level): Shape => ({
      text: `${level > 0 ? "+" : "−"}${deviation_hz / 1000} kHz`,
      at: [MARGIN, y(level) + 7],
      size: 20,
      colour: "muted",
      left: true,
    }),
  );
  const grid = range(shown.length + 1).map(
    (edge): Shape => ({ box: [left + edge * cell, middle - reach - 12, 1, 2 * reach + 24], colour: "line" }),
  );
  const beneath: Shape[] =
    word.air_stride === 1
      ? [...bitsOf(atlas, word, [left, 264], cell, 50), ...namesOf(atlas, index, word, [left, 344], cell)]
      : shown.map((bit) => ({
          text: bits[first + bit] ?? "",
          at: [left + (bit + 0.5) * cell, 300],
          size: 28,
          colour: "ink",
          mono: true,
        }));
  const subject =
    word.air_stride === 1 ? printable(word.label) : `the start of ${atlas.sectionAt(first)?.label.toLowerCase()}`;
  const title = `${timed ? label : protocol.toUpperCase()}, drawn from its bits: ${subject}`;
  return {
    title,
    width: WIDTH,
    height: 376,
    shapes: [heading(title), ...scale, ...grid, { line: trace, thickness: 4, colour: "ink" }, ...beneath],
  };
}

export const PICTURES = { word: wordPicture, batch: batchPicture, waveform: waveformPicture };
