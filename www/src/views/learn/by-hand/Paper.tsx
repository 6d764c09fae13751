import { Blanks } from "../Blanks";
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
          <Blanks questions={job.sheet.questions[step.name]} filled={withAnswers} />
          {withAnswers && <Result step={step} job={job} onPaper />}
        </section>
      ))}
    </section>
  );
}
