import { type Marking, markAnswer, type Question } from "#receiver";
import { Button, Icon, TextField } from "../../../ui";

/** What the reader has typed for each question of a step, and how it was marked if it has been since. */
export type Attempts = ({ typed: string; marking?: Marking } | undefined)[];

export const allRight = (questions: Question[], attempts: Attempts) =>
  questions.every((_, index) => attempts[index]?.marking?.right);

interface PracticeProps {
  questions: Question[];
  attempts: Attempts;
  onChange: (attempts: Attempts) => void;
  onReveal: () => void;
}

/** A field for each value of one step. Enter marks those that are filled in, and moves to the next that is not right. */
export function Practice({ questions, attempts, onChange, onReveal }: PracticeProps) {
  const right = questions.filter((_, index) => attempts[index]?.marking?.right).length;
  const check = (event: Event & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const begun = attempts.some((attempt) => attempt?.typed.trim());
    const marked = questions.map((question, index) => {
      const typed = attempts[index]?.typed ?? "";
      return { typed, marking: typed.trim() || (!begun && index === 0) ? markAnswer(question, typed) : undefined };
    });
    onChange(marked);
    event.currentTarget.querySelectorAll("input")[marked.findIndex(({ marking }) => !marking?.right)]?.focus();
  };
  return (
    <form class="stack" aria-label="Your answers" onSubmit={check}>
      <div class="hand-questions">
        {questions.map(({ label, notation }, index) => {
          const { typed = "", marking } = attempts[index] ?? {};
          const isRight = (
            <span class="hand-right">
              <Icon name="check" /> Right
            </span>
          );
          return (
            <TextField
              key={label}
              label={label}
              mono
              inputMode={notation === "binary" || notation === "decimal" ? "numeric" : undefined}
              value={typed}
              onInput={(text) =>
                onChange(questions.map((_, other) => (other === index ? { typed: text } : attempts[other])))
              }
              hint={marking?.right && isRight}
              error={marking?.says}
            />
          );
        })}
      </div>
      <div class="cluster">
        <Button type="submit" variant={right < questions.length ? "primary" : "plain"}>
          Check
        </Button>
        <Button variant="quiet" onClick={onReveal}>
          Show the working
        </Button>
        <span class="muted" role="status">
          {right} of {questions.length} right
        </span>
      </div>
    </form>
  );
}
