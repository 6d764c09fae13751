import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useState } from "preact/hooks";
import { route } from "../../state/route";
import { Badge, Button, Disclosure, Notice } from "../../ui";
import { type LessonName, progressOf } from "./course";

interface Verdict {
  solved: boolean;
  /** What the codec made of the answer. */
  says: string;
}

export const solved = (says: string): Verdict => ({ solved: true, says });
export const notYet = (says: string): Verdict => ({ solved: false, says });

/** The parameters in which older links carry an answer. */
const LINKED_ANSWERS = ["answer", "bits", "shift", "swap"] as const;

/** An answer to a challenge. It is never written to the address, so that a link gives nothing away. */
export function useAnswer(name: (typeof LINKED_ANSWERS)[number], empty = "") {
  return useState(() => route.peek().params.get(name) ?? empty);
}

/** Gives the parameters of the lesson's own controls while those stand at the answer. */
const solvingParams = signal((): readonly string[] => []);

/** The parameters of the address that would give the present lesson's answer away. */
export const answerParams = () => [...LINKED_ANSWERS, ...solvingParams.peek()()];

interface ChallengeProps {
  lesson: LessonName;
  task: ComponentChildren;
  hint: ComponentChildren;
  check: () => Verdict;
  /** The parameters of the lesson's own controls, where the reader answers with those. */
  answeredIn?: readonly string[];
  /** What the reader answers with, unless that is the lesson's own controls. */
  children?: ComponentChildren;
}

export function Challenge({ lesson, task, hint, check, answeredIn, children }: ChallengeProps) {
  const id = useId();
  const [verdict, setVerdict] = useState<Verdict>();
  const progress = progressOf(lesson);
  useLayoutEffect(() => {
    solvingParams.value = () => (answeredIn && check().solved ? answeredIn : []);
    return () => {
      solvingParams.value = () => [];
    };
  });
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
        {progress.value === "solved" && <Badge tone="success">Solved</Badge>}
      </div>
      <p class="prose">{task}</p>
      {children}
      <div class="challenge-actions screen-only">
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
