// Ties the levels of a description together: from any bit to its place on air, its field, its character and its page.

import type { BitPlace, BitSpan, Description, Field, FieldKind, Section, WordRole, WordSummary } from "#core";
import { clamp } from "../ui";

/** What the reader points at: a word, one bit of a word, or a bit on air that belongs to no word. */
export type Spot = { word: number; bit?: number } | { air: number };

/** A spot, with everything that lights up along with it. */
export interface Focus {
  air: number;
  word?: number;
  bit?: number;
  /** An index into the word's layout. */
  field?: number;
  page?: number;
  /** An index into the page's characters. */
  character?: number;
  /** The bits of the whole character, field or word. */
  spans: BitSpan[];
}

interface CharacterPiece {
  page: number;
  character: number;
  span: BitSpan;
}

/** The kind of field whose colour stands for a whole word. */
export const KIND_OF_ROLE: Record<WordRole, FieldKind> = {
  sync: "sync",
  idle: "fill",
  info: "control",
  address: "address",
  vector: "pointer",
  message: "text",
  unknown: "unknown",
};

export const covers = ({ start, length }: { start: number; length: number }, place: number) =>
  place >= start && place < start + length;

export class Atlas {
  /** The number of bits in a word. */
  readonly width: number;
  /** For each air position, `word * width + bit`, or -1. */
  private readonly owners: Int32Array;
  private readonly pieces = new Map<number, CharacterPiece[]>();

  constructor(readonly description: Description) {
    this.width = description.bit_weights.length;
    this.owners = new Int32Array(description.bits.length).fill(-1);
    for (const [index, word] of description.words.entries()) {
      for (let bit = 0; bit < this.width; bit++) this.owners[airOf(word, bit)] = index * this.width + bit;
    }
    for (const [page, { characters }] of description.pages.entries()) {
      for (const [character, { spans }] of characters.entries()) {
        for (const span of spans) this.pieces.set(span.word, [...this.piecesOf(span.word), { page, character, span }]);
      }
    }
  }

  /** A word's bits as the characters 0 and 1, in air order. */
  digits(bits: number) {
    return (bits >>> 0).toString(2).padStart(this.width, "0");
  }

  /** The bits of a word that error correction changed. */
  repairs({ received, corrected }: WordSummary) {
    if (corrected === undefined || corrected === received) return [];
    return [...this.digits(received ^ corrected)].flatMap((digit, bit) => (digit === "1" ? [bit] : []));
  }

  fieldsOf(word: WordSummary): Field[] {
    return this.description.layouts[word.layout] ?? [];
  }

  /** The POCSAG frame or FLEX block that a word is in, and its batch or phase. */
  rowOf(word: number) {
    const group = this.description.groups.findLast(({ rows }) => (rows[0]?.first ?? Infinity) <= word);
    const row = group?.rows.findLast(({ first }) => first <= word);
    return group && row && { ...row, group: group.label };
  }

  /** The air position at which a word, and those interleaved with it, begin. */
  blockStart({ air_start, air_stride }: WordSummary) {
    return air_stride === 1
      ? air_start
      : air_start - ((air_start - (this.sectionAt(air_start)?.start ?? 0)) % air_stride);
  }

  piecesOf(word: number) {
    return this.pieces.get(word) ?? [];
  }

  /** The text of the character that a bit belongs to. */
  characterAt({ word, bit }: BitPlace) {
    const piece = this.piecesOf(word).find(({ span }) => covers(span, bit));
    return piece && this.description.pages[piece.page]?.characters[piece.character]?.text;
  }

  placeAt(air: number): BitPlace | undefined {
    const owner = this.owners[air] ?? -1;
    return owner < 0 ? undefined : { word: Math.floor(owner / this.width), bit: owner % this.width };
  }

  spotAt(air: number): Spot {
    const within = clamp(Math.floor(air), 0, this.owners.length - 1);
    return this.placeAt(within) ?? { air: within };
  }

  sectionAt(air: number) {
    return this.lastSection((section) => section.start <= air);
  }

  /** Seconds from the start of the transmission to an air position. */
  timeAt(air: number) {
    const section = this.sectionAt(air);
    return section ? section.time + (air - section.start) / bitRate(section) : 0;
  }

  airAt(seconds: number) {
    const section = this.lastSection(({ time }) => time <= seconds);
    return section ? section.start + (seconds - section.time) * bitRate(section) : 0;
  }

  /** The air positions of these bits. */
  airOfSpans(spans: BitSpan[]) {
    return spans.flatMap(({ word: index, start, length }) => {
      const word = this.description.words[index];
      return word ? Array.from({ length }, (_, bit) => airOf(word, start + bit)) : [];
    });
  }

  /** None where the spot does not exist in this transmission. */
  resolve(spot: Spot | undefined): Focus | undefined {
    if (!spot) return undefined;
    if ("air" in spot) {
      if (spot.air >= this.owners.length) return undefined;
      const place = this.placeAt(spot.air);
      return place ? this.resolve(place) : { air: spot.air, spans: [] };
    }
    const { word: index, bit } = spot;
    const word = this.description.words[index];
    if (!word) return undefined;
    const spanOf = (start: number, length: number) => [{ word: index, start, length }];
    const fields = this.fieldsOf(word);
    const field = bit === undefined ? undefined : fields.find((candidate) => covers(candidate, bit));
    if (bit === undefined || !field) {
      return { air: word.air_start, word: index, page: word.page, spans: spanOf(0, this.width) };
    }
    const piece = this.piecesOf(index).find(({ span }) => covers(span, bit));
    const character = piece && this.description.pages[piece.page]?.characters[piece.character];
    return {
      air: airOf(word, bit),
      word: index,
      bit,
      field: fields.indexOf(field),
      page: piece?.page ?? word.page,
      character: piece?.character,
      spans: character?.spans ?? spanOf(field.start, field.length),
    };
  }

  /** The last section that has begun, by bisection. */
  private lastSection(hasBegun: (section: Section) => boolean) {
    const { sections } = this.description;
    let [low, high] = [0, sections.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (hasBegun(sections[middle] as Section)) low = middle;
      else high = middle - 1;
    }
    return sections[low];
  }
}

export const airOf = (word: WordSummary, bit: number) => word.air_start + bit * word.air_stride;

const bitRate = (section: Section) => section.baud * section.bits_per_symbol;
