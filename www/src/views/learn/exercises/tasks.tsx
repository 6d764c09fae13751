// The four exercises of a sheet, as they are put on paper and on the screen.

import type { ComponentChildren } from "preact";
import type { ExerciseSheet } from "#receiver";
import { facts } from "../../../teaching/specimen";
import { range } from "../../../ui";

export const TASKS = {
  encode: "Encode a page",
  decode: "Decode a waveform",
  repair: "Correct a word",
  find: "Find a page in noise",
} as const;

export type TaskName = keyof typeof TASKS;
export const TASK_NAMES = Object.keys(TASKS) as TaskName[];

/** `recording` is that file's name, or the way to get it. */
export function Task({
  name,
  sheet,
  recording,
}: {
  name: TaskName;
  sheet: ExerciseSheet;
  recording: ComponentChildren;
}) {
  const { generator, word_bits } = facts();
  if (name === "encode") {
    return (
      <p>
        Encode the digits <code>{sheet.digits}</code> for capcode <code>{sheet.capcode}</code> in POCSAG, with function
        0. The generator is <code>{generator}</code>.
      </p>
    );
  }
  if (name === "decode") {
    return (
      <>
        <p>
          These two POCSAG words stand in frame {sheet.excerpt.frame}, and hold a page of text in ASCII, where A is 65.
          The upper level is the upper frequency.
        </p>
        {sheet.excerpt.words.map((levels, word) => (
          <Wave key={word} levels={levels} />
        ))}
      </>
    );
  }
  if (name === "find") {
    return (
      <p>
        Open the recording {recording} in PagerLab’s Decode view, and find the page to capcode{" "}
        <code>{sheet.sought}</code>.
      </p>
    );
  }
  return (
    <>
      <p>
        This word has one wrong bit: <code class="exercise-word">{sheet.spoiled.replace(/.{4}(?=.)/g, "$& ")}</code>.
        Divide its first {word_bits - 1} bits by the generator. The table has the syndrome of each bit, numbered from
        the left.
      </p>
      <ol class="exercise-syndromes" aria-label="The syndrome of each bit">
        {sheet.syndromes.map((syndrome, bit) => (
          <li key={syndrome}>
            <b>{bit + 1}</b> {syndrome}
          </li>
        ))}
      </ol>
    </>
  );
}

/** One word's levels, with a rule between bits and a stronger one after every four. */
function Wave({ levels }: { levels: number[] }) {
  const trace = levels.map((level, bit) => `${bit === 0 ? "M0 " : "V"}${level > 0 ? 1 : 5}H${bit + 1}`).join("");
  const rules = (step: number) =>
    range(levels.length / step + 1)
      .map((edge) => `M${edge * step} 0V6`)
      .join("");
  const spoken = levels.map((level) => (level > 0 ? "high" : "low")).join(", ");
  return (
    <svg
      class="exercise-wave"
      viewBox={`0 0 ${levels.length} 6`}
      preserveAspectRatio="none"
      role="img"
      aria-label={spoken}
    >
      <path class="rule" d={rules(1)} />
      <path class="rule strong" d={rules(4)} />
      <path d={trace} />
    </svg>
  );
}
