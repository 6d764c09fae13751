import { type Note, noteText } from "#core";
import { Notice } from "./Notice";

interface FindingsProps {
  /** The notes of pages, or findings that are in words already. */
  notes: readonly (Note | { title: string; text: string; lesson: string })[];
  linked?: boolean;
}

/** What is wrong, each with the way to its lesson. */
export function Findings({ notes, linked = true }: FindingsProps) {
  const worded = notes.map((note) => ("finding" in note ? noteText(note) : note));
  return (
    <>
      {[...new Map(worded.map((finding) => [finding.title, finding])).values()].map(({ title, text, lesson }) => (
        <Notice key={title} tone="warning" title={title}>
          {text} {linked && <a href={`#/learn/${lesson}`}>See the lesson</a>}
        </Notice>
      ))}
    </>
  );
}
