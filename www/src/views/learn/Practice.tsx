import type { ComponentChildren } from "preact";
import type { Question } from "#receiver";
import { Button, Icon, TextField } from "../../ui";
import type { Answers } from "./answers";

interface PracticeProps {
  questions: Question[];
  answers: Answers;
  label?: string;
  onChecked?: () => void;
  /** Further buttons. */
  children?: ComponentChildren;
}

/** A field for each question. Enter marks those that are filled in, and moves to the next that is not right. */
export function Practice({ questions, answers, label = "Your answers", onChecked, children }: PracticeProps) {
  const isRight = (question: Question) => answers.marking(question)?.right;
  const right = questions.filter(isRight).length;
  const check = (event: Event & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const filled = questions.filter((question) => answers.typed(question).trim());
    for (const question of filled.length > 0 ? filled : questions.slice(0, 1)) {
      answers.record(question, { typed: answers.typed(question), checked: true });
    }
    onChecked?.();
    event.currentTarget.querySelectorAll("input")[questions.findIndex((question) => !isRight(question))]?.focus();
  };
  return (
    <form class="stack" aria-label={label} onSubmit={check}>
      <div class="hand-questions">
        {questions.map((question) => {
          const { label, notation } = question;
          const marking = answers.marking(question);
          const tick = (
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
              value={answers.typed(question)}
              onInput={(typed) => answers.record(question, { typed })}
              hint={marking?.right && tick}
              error={marking?.says}
            />
          );
        })}
      </div>
      <div class="cluster">
        <Button type="submit" variant={right < questions.length ? "primary" : "plain"}>
          Check
        </Button>
        {children}
        <span class="muted" role="status">
          {right} of {questions.length} right
        </span>
      </div>
    </form>
  );
}
