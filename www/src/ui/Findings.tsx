import { type Note, noteText } from "#core";
import { Notice } from "./Notice";

/** The doctor's findings, each with the way to its lesson. */
export function Findings({ notes, linked = true }: { notes: readonly Note[]; linked?: boolean }) {
  const distinct = new Map(notes.map((note) => [note.finding, noteText(note)]));
  return (
    <>
      {[...distinct.values()].map(({ title, text, lesson }) => (
        <Notice key={title} tone="warning" title={title}>
          {text} {linked && <a href={`#/learn/${lesson}`}>See the lesson</a>}
        </Notice>
      ))}
    </>
  );
}
