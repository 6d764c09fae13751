// The lessons in order, and which of their challenges this reader has solved.

import type { Store } from "../shell/store";
import { createPreference } from "../storage/remembered";

export const LESSONS = [
  { name: "radio", title: "From bits to radio", blurb: "Two frequencies, a preamble and a sync word." },
  { name: "codeword", title: "The codeword", blurb: "The one shape in which everything is sent." },
  { name: "capcode", title: "The missing three bits", blurb: "Part of every capcode is never sent. Where did it go?" },
  { name: "text", title: "Text and digits", blurb: "Characters go in backwards, and over the edges of words." },
  { name: "bch", title: "Repairing errors", blurb: "A long division that finds wrong bits, and its limits." },
  { name: "flex", title: "The FLEX frame", blurb: "A timetable, four levels, and words that point at words." },
  { name: "interleaving", title: "Interleaving", blurb: "How FLEX shrugs off a burst that ruins a POCSAG page." },
  { name: "groups", title: "Group calls", blurb: "One message for a whole crew, at a borrowed address." },
  { name: "channel", title: "A real channel", blurb: "Noise, mistuning and filters against the receiver." },
] as const;

export type Lesson = (typeof LESSONS)[number];
export type LessonName = Lesson["name"];

const progress = new Map<LessonName, Store<"open" | "solved">>();

export function progressOf(name: LessonName) {
  const store = progress.get(name) ?? createPreference(`lesson.${name}`, ["open", "solved"]);
  progress.set(name, store);
  return store;
}
