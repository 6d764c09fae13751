import type { Question } from "#receiver";

/** Questions on paper, with a box for each sign. A number gets one wide box, so that its length is not given away. */
export function Blanks({ questions, filled = false }: { questions: Question[]; filled?: boolean }) {
  return (
    <dl class="hand-blanks">
      {questions.map(({ label, answer, notation }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd data-notation={notation}>
            {(notation === "decimal" ? [answer] : [...answer]).map((part, place) => (
              <span key={place}>{filled && part}</span>
            ))}
          </dd>
        </div>
      ))}
    </dl>
  );
}
