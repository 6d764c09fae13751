import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import { useStore } from "../shell/store";
import { Badge, Button, Disclosure, Notice } from "../ui";
import { type LessonName, progressOf } from "./course";

interface Verdict {
  solved: boolean;
  /** What the codec made of the answer. */
  says: string;
}

export const solved = (says: string): Verdict => ({ solved: true, says });
export const notYet = (says: string): Verdict => ({ solved: false, says });

interface ChallengeProps {
  lesson: LessonName;
  task: ComponentChildren;
  hint: ComponentChildren;
  check: () => Verdict;
  /** What the reader answers with, unless that is the lesson's own controls. */
  children?: ComponentChildren;
}

export function Challenge({ lesson, task, hint, check, children }: ChallengeProps) {
  const id = useId();
  const [verdict, setVerdict] = useState<Verdict>();
  const progress = progressOf(lesson);
  const submit = (event: Event) => {
    event.preventDefault();
    const verdict = check();
    setVerdict(verdict);
    if (verdict.solved) progress.set("solved");
  };
  return (
    <form class="challenge stack" aria-labelledby={id} onSubmit={submit}>
      <div class="cluster">
        <h2 id={id}>Challenge</h2>
        {useStore(progress) === "solved" && <Badge tone="success">Solved</Badge>}
      </div>
      <p class="prose">{task}</p>
      {children}
      <div class="challenge-actions">
        <Button type="submit" variant="primary">
          Check
        </Button>
        <Disclosure summary="Hint">{hint}</Disclosure>
      </div>
      <div class="challenge-verdict" aria-live="polite">
        {verdict && (
          <Notice tone={verdict.solved ? "success" : "warning"} title={verdict.solved ? "Right" : "Not yet"}>
            {verdict.says}
          </Notice>
        )}
      </div>
    </form>
  );
}
