import { useRef, useState } from "preact/hooks";
import { present } from "../../../teaching/specimen";
import { Button, Icon } from "../../../ui";
import { allRight, answersTo } from "../answers";
import { progressOf } from "../course";
import { Practice } from "../Practice";
import { useUrlNumber } from "../params";
import { type Job, type Step, steps } from "./steps";

interface StepperProps {
  job: Job;
  /** The name under which this page's answers are kept. */
  task: string;
  practice: boolean;
  inEncode: string;
}

/** One step at a time. In `practice` a step's result is hidden until the reader has found it, or asks. */
export function Stepper({ job, task, practice, inEncode }: StepperProps) {
  const all = steps();
  const number = useUrlNumber("step", 1, 1, all.length);
  const step = present(all[number.value - 1]);
  const before = step.fresh ? undefined : all[number.value - 2];
  const [revealed, setRevealed] = useState<Step["name"]>();
  const isSolved = ({ name }: Step) => allRight(job.sheet.questions[name], answersTo(task, name));
  const shown = !practice || isSolved(step) || revealed === step.name;

  const top = useRef<HTMLElement>(null);
  const heading = useRef<HTMLHeadingElement>(null);
  const turn = (by: number) => {
    number.set(number.value + by);
    heading.current?.focus({ preventScroll: true });
    top.current?.scrollIntoView();
  };

  return (
    <section ref={top} class="hand-step panel stack" aria-label="The step">
      <nav class="hand-steps screen-only" aria-label="Steps">
        {all.map((each, index) => {
          const done = practice && isSolved(each);
          return (
            <button
              key={each.name}
              type="button"
              class="lesson-mark"
              title={each.title}
              aria-label={`Step ${index + 1}: ${each.title}${done ? ", solved" : ""}`}
              aria-current={each === step ? "step" : undefined}
              data-solved={done || undefined}
              onClick={() => number.set(index + 1)}
            >
              {done ? <Icon name="check" /> : index + 1}
            </button>
          );
        })}
      </nav>
      <h2 ref={heading} tabIndex={-1}>
        {number.value}. {step.title}
      </h2>
      <div class="prose">{step.rule(job)}</div>
      {step.aid?.(job)}
      {practice && before && (
        <div class="hand-before">
          <p class="caps">So far</p>
          {step.isSpoiltByFigure ? <p>{before.result(job)}</p> : before.figure(job)}
        </div>
      )}
      {practice && (
        <Practice
          key={step.name}
          questions={job.sheet.questions[step.name]}
          answers={answersTo(task, step.name)}
          onChecked={() => all.every(isSolved) && progressOf("by-hand").set("solved")}
        >
          <Button variant="quiet" onClick={() => setRevealed(step.name)}>
            Show the working
          </Button>
        </Practice>
      )}
      {shown && <Result key={step.name} step={step} job={job} />}
      <div class="hand-turn">
        <Button icon="left" disabled={number.value === 1} onClick={() => turn(-1)}>
          Back
        </Button>
        {number.value < all.length ? (
          <Button variant={shown ? "primary" : "plain"} onClick={() => turn(1)}>
            Next step: {all[number.value]?.title}
          </Button>
        ) : (
          <a class="button primary" href={inEncode}>
            Compare with Encode
          </a>
        )}
      </div>
    </section>
  );
}

/** What a step makes of this page. */
export function Result({ step, job, onPaper = false }: { step: Step; job: Job; onPaper?: boolean }) {
  return (
    <div class="hand-result stack">
      <p>
        <strong>Your page.</strong> {step.result(job)}
      </p>
      {step.figure(job)}
      {step.working?.(job, onPaper)}
    </div>
  );
}
