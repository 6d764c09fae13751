// The course in order, and which of its challenges this reader has solved.

import { createPreference, type Remembered } from "../../state/remembered";

/** A part with an icon stands outside the count of lessons. */
export const COURSE = [
  { name: "start", icon: "pager", title: "Start here", blurb: "What a pager is, in one minute." },
  {
    name: "radio",
    title: "From bits to radio",
    blurb: "How a 1 and a 0 cross a town, and how a pager finds the first.",
  },
  { name: "codeword", title: "The codeword", blurb: "The one shape in which everything is sent." },
  {
    name: "capcode",
    title: "The missing three bits",
    blurb: "Part of a pager’s number is never sent. Where did it go?",
  },
  { name: "text", title: "Text and digits", blurb: "Characters go in backwards, and over the edges of words." },
  { name: "bch", title: "Repairing errors", blurb: "A long division that finds wrong bits, and its limits." },
  {
    name: "by-hand",
    icon: "pencil",
    title: "A whole page by hand",
    blurb: "Your own page, step by step: to watch, practise or print.",
  },
  { name: "flex", title: "The FLEX frame", blurb: "A timetable, four levels, and words that point at words." },
  { name: "interleaving", title: "Interleaving", blurb: "How FLEX shrugs off a burst that ruins a POCSAG page." },
  { name: "groups", title: "Group calls", blurb: "One message for a whole crew, at a borrowed address." },
  { name: "channel", title: "A real channel", blurb: "Noise, mistuning and filters against the receiver." },
] as const;

export type Lesson = (typeof COURSE)[number];
export type LessonName = Lesson["name"];

export const LESSONS: readonly Lesson[] = COURSE.filter((lesson) => !("icon" in lesson));

/** From 1; none for a part that is not counted. */
export const numberOf = (lesson: Lesson) => LESSONS.indexOf(lesson) + 1 || undefined;

const progress = new Map<LessonName, Remembered<"open" | "solved">>();

export function progressOf(name: LessonName) {
  const remembered = progress.get(name) ?? createPreference(`lesson.${name}`, ["open", "solved"]);
  progress.set(name, remembered);
  return remembered;
}
