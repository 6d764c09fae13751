import type { Question } from "#receiver";
import { range } from "../../../ui";
import { Result } from "./Stepper";
import { type Job, steps } from "./steps";

/** Every step on one sheet, with a box for each sign of each answer. */
export function Paper({ job, message, withAnswers }: { job: Job; message: string; withAnswers: boolean }) {
  return (
    <section class="hand-paper" aria-label="Worksheet">
      <p class="hand-task">
        Encode this page of {job.digits ? "digits" : "text"} in POCSAG. Capcode: <code>{job.sheet.capcode}</code>.
        Message: <code>{message}</code>
        {!withAnswers && <span class="hand-name">Name:</span>}
      </p>
      {steps().map((step, index) => (
        <section key={step.name} class="stack">
          <h2>
            {index + 1}. {step.title}
          </h2>
          <div class="prose">{step.rule(job)}</div>
          {step.aid?.(job)}
          <dl class="hand-blanks">
            {job.sheet.questions[step.name].map((question) => (
              <div key={question.label}>
                <dt>{question.label}</dt>
                <Blank question={question} filled={withAnswers} />
              </div>
            ))}
          </dl>
          {withAnswers && <Result step={step} job={job} onPaper />}
        </section>
      ))}
    </section>
  );
}

/** A number gets one wide box, so that the boxes do not give its length away. */
function Blank({ question: { answer, notation }, filled }: { question: Question; filled: boolean }) {
  const parts = notation === "decimal" ? [answer] : [...answer];
  return (
    <dd data-notation={notation}>
      {range(parts.length).map((place) => (
        <span key={place}>{filled && parts[place]}</span>
      ))}
    </dd>
  );
}
