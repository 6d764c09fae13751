import type { ComponentChildren, ComponentType } from "preact";
import { useId, useState } from "preact/hooks";
import { useLinkRule } from "../../state/link";
import { route, setUrlParams, useUrlParam } from "../../state/route";
import { Badge, Button, Disclosure, Notice } from "../../ui";
import { type LessonName, progressOf } from "./course";

const GOLDEN_RATIO = 0.618034;
const MOST_ROUNDS = 1e6;

interface Verdict {
  solved: boolean;
  /** What the codec made of the answer. */
  says: string;
}

export const solved = (says: string): Verdict => ({ solved: true, says });
export const notYet = (says: string): Verdict => ({ solved: false, says });

/** The parameters in which older links carry an answer. */
export const LINKED_ANSWERS = ["answer", "bits", "shift", "swap"] as const;

/** An answer to a challenge. It is never written to the address, so that a link gives nothing away. */
export function useAnswer(name: (typeof LINKED_ANSWERS)[number], empty = "") {
  return useState(() => route.peek().params.get(name) ?? empty);
}

/** Gives `first` until the reader asks for another challenge, and after that a whole number from `least` to `most`. */
export type Draw = (first: number, least: number, most: number) => number;

/** A challenge that can be drawn afresh. The address holds which one it is, so that a link leads to the same. */
export function Drawn({ challenge: Task }: { challenge: ComponentType<{ draw: Draw }> }) {
  const [text] = useUrlParam("draw");
  const round = Math.abs(Math.trunc(Number(text))) % MOST_ROUNDS || 0;
  // Steps of the golden ratio spread evenly over any range, and never land twice in a row on one value.
  const draw: Draw = (first, least, most) =>
    least + Math.floor((first - least + 0.5 + round * GOLDEN_RATIO * (most - least + 1)) % (most - least + 1));
  return <Task key={round} draw={draw} />;
}

function drawAnother() {
  const round = Number(route.peek().params.get("draw")) || 0;
  setUrlParams({ draw: String(round + 1), ...Object.fromEntries(LINKED_ANSWERS.map((name) => [name, undefined])) });
  // The new challenge replaces the button that was pressed.
  requestAnimationFrame(() => document.querySelector<HTMLElement>(".challenge h2")?.focus());
}

interface ChallengeProps {
  lesson: LessonName;
  task: ComponentChildren;
  hint: ComponentChildren;
  check: () => Verdict;
  /** The parameters of the lesson's own controls, where the reader answers with those. */
  answeredIn?: readonly string[];
  /** Whether it stands in a `Drawn`. */
  drawn?: boolean;
  /** What the reader answers with, unless that is the lesson's own controls. */
  children?: ComponentChildren;
}

export function Challenge({ lesson, task, hint, check, answeredIn, drawn, children }: ChallengeProps) {
  const id = useId();
  const [given, setVerdict] = useState<Verdict>();
  // A verdict stands only while the answer would still get it.
  const verdict = given && check().says === given.says ? given : undefined;
  const progress = progressOf(lesson);
  useLinkRule(() => ({ hides: answeredIn && check().solved ? answeredIn : [] }));
  const submit = (event: Event) => {
    event.preventDefault();
    const verdict = check();
    setVerdict(verdict);
    if (verdict.solved) progress.set("solved");
  };
  return (
    <form class="challenge stack" aria-labelledby={id} onSubmit={submit}>
      <div class="cluster">
        <h2 id={id} tabIndex={-1}>
          Challenge
        </h2>
        {progress.value === "solved" && <Badge tone="success">Solved</Badge>}
      </div>
      <p class="prose">{task}</p>
      {children}
      <div class="challenge-actions screen-only">
        <Button type="submit" variant="primary">
          Check
        </Button>
        {drawn && <Button onClick={drawAnother}>Another one</Button>}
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
