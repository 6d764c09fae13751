// What the reader has typed in answer to questions. It is kept on the device, and never put into a link.

import { type Marking, markAnswer, type Question } from "#receiver";
import { Remembered } from "../../state/remembered";

/** The answers to so many pages and sheets are kept. */
const MOST_TASKS = 20;

/** For one question: what is typed, and whether it has been checked since. */
export interface Attempt {
  typed: string;
  checked?: boolean;
}

/** By the task, and then by the question's label. The latest task is last. */
type Tasks = Record<string, Record<string, Attempt | undefined> | undefined>;

const tasks = new Remembered<Tasks>("pagerlab.answers", (stored) => (typeof stored === "object" ? { ...stored } : {}), {
  shared: true,
});

export interface Answers {
  typed(question: Question): string;
  /** None until what is typed has been checked. */
  marking(question: Question): Marking | undefined;
  record(question: Question, attempt: Attempt): void;
}

/** `task` names a page or a sheet, and `part` a group of its questions. */
export function answersTo(task: string, part: string): Answers {
  const keyOf = ({ label }: Question) => `${part}: ${label}`;
  const typed = (question: Question) => String(tasks.value[task]?.[keyOf(question)]?.typed ?? "");
  return {
    typed,
    marking: (question) =>
      tasks.value[task]?.[keyOf(question)]?.checked ? markAnswer(question, typed(question)) : undefined,
    record: (question, attempt) =>
      tasks.change(({ [task]: own, ...others }) => ({
        ...Object.fromEntries(Object.entries(others).slice(1 - MOST_TASKS)),
        [task]: { ...own, [keyOf(question)]: attempt },
      })),
  };
}

export const allRight = (questions: Question[], answers: Answers) =>
  questions.every((question) => answers.marking(question)?.right);
