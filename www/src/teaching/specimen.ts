// A reader's input, run through the real codec.

import { useMemo, useRef } from "preact/hooks";
import {
  type BitSpan,
  type Content,
  type Description,
  describe,
  type EncodeError,
  encodeSpecimen,
  type Facts,
  lessonFacts,
  type PageFacts,
  pageFacts,
  type Specimen,
  type Transmission,
  type WordRole,
} from "#receiver";
import { visible } from "../inspector/format";
import { once } from "../state/once";

/** The figures stay readable up to here. The Encode view takes whole pages. */
const MAX_CHARACTERS = 80;

export interface Sample {
  transmission: Transmission;
  description: Description;
}

export const alpha = (text: string): Content => ({ kind: "alpha", text });
export const numeric = (text: string): Content => ({ kind: "numeric", text });

export const sampleOf = (transmission: Transmission): Sample => ({
  transmission,
  description: describe(transmission, "ascii"),
});

export function trySample(specimen: Specimen): Sample | EncodeError {
  if ("text" in specimen.content && specimen.content.text.length > MAX_CHARACTERS) {
    return { message: 0, field: "content", reason: `The lessons draw up to ${MAX_CHARACTERS} characters.` };
  }
  // The codec would advise another character set, which only Encode offers.
  const foreign = specimen.content.kind === "alpha" && /\P{ASCII}/u.exec(specimen.content.text);
  if (foreign) {
    const reason = `The lessons use ASCII, which has no “${foreign[0]}”. Replace it; national letters are for the Encode view.`;
    return { message: 0, field: "content", reason };
  }
  const encoded = encodeSpecimen(specimen);
  return "sent" in encoded ? sampleOf(encoded.sent) : encoded.refused;
}

/** For a page that the lesson itself has chosen. */
export function sample(specimen: Specimen): Sample {
  const outcome = trySample(specimen);
  if ("reason" in outcome) throw new Error(outcome.reason);
  return outcome;
}

/** The reader's page. While that is refused, the last one that was not stays on screen, beside the reason. */
export function useSample(specimen: Specimen) {
  const last = useRef<Sample>(undefined);
  return useMemo(() => {
    const outcome = trySample(specimen);
    const refusal = "reason" in outcome ? outcome : undefined;
    if (!("reason" in outcome)) last.current = outcome;
    last.current ??= sample({ mode: specimen.mode, capcodes: "8", content: alpha("Hello") });
    const capcodeError = refusal?.field === "capcode" ? refusal.reason : undefined;
    return { ...last.current, capcodeError, textError: capcodeError ? undefined : refusal?.reason };
  }, [JSON.stringify(specimen)]);
}

export const facts = once((): Facts & PageFacts => ({ ...lessonFacts(), ...pageFacts() }));

/** A value that the codec always gives for what the lessons send. */
export function present<T>(value: T | undefined | null): T {
  if (value === undefined || value === null) throw new Error("The codec left out something that a lesson needs.");
  return value;
}

/** The first word that has `role`, with its index, its fields and its bits as received. */
export function firstWord(description: Description, role: WordRole) {
  return wordAt(
    description,
    description.words.findIndex((word) => word.role === role),
  );
}

export function wordAt({ words, layouts, groups }: Description, index: number) {
  const word = present(words[index]);
  const row = groups.flatMap(({ rows }) => rows).find(({ first, count }) => index >= first && index < first + count);
  return { ...word, index, row: present(row), fields: present(layouts[word.layout]), bits: wordBits(word.received) };
}

/** A word's fields, with each character's in its name. */
export function spelt(description: Description, word: number) {
  const characters = description.pages[0]?.characters ?? [];
  return wordAt(description, word).fields.map((field) => {
    const isHere = (span: BitSpan) => span.word === word && span.start === field.start;
    const place = characters.findIndex(({ spans }) => spans.some(isHere));
    const character = characters[place];
    if (!character) return { ...field, label: field.kind === "fill" ? "Fill" : field.label, character: undefined };
    const part = character.spans.length > 1 ? character.spans.findIndex(isHere) : -1;
    const label = `${part === 1 ? "…" : ""}${visible(character.text)}${part === 0 ? "…" : ""}`;
    return { ...field, label, character: place };
  });
}

/** A number without the spaces, commas or points with which people group its digits. */
export const ungrouped = (number: string) => number.replace(/[\s,.'’_]/g, "");

export const upsideDown = (bits: string) => bits.replace(/./g, (bit) => (bit === "1" ? "0" : "1"));

export const wordBits = (word: number) => word.toString(2).padStart(facts().word_bits, "0");
