import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { type ExerciseSheet, exerciseSheet } from "#receiver";
import { route, setUrlParams } from "../../../state/route";
import { Button, count, download, errorText, Notice, range, sentence, TextField, ViewHeader } from "../../../ui";
import { Blanks } from "../Blanks";
import { QrCode } from "../class/QrCode";
import { handouts, MOST_SEED, MOST_STUDENTS, recordingName, studentLink } from "./class";
import { TASK_NAMES, TASKS, Task } from "./tasks";

/** A field of the address. It has no `value` unless it holds a whole number within the limits. */
function wholeNumber(name: string, fallback: string, least: number, most: number) {
  const typed = route.value.params.get(name) ?? fallback;
  const value =
    /^\s*\d+\s*$/.test(typed) && Number(typed) >= least && Number(typed) <= most ? Number(typed) : undefined;
  const error = value === undefined ? `Give a whole number from ${least} to ${most.toLocaleString("en")}.` : undefined;
  return { value, field: { value: typed, error, onInput: (text: string) => setUrlParams({ [name]: text }) } };
}

/** The lecturer's page: the sheets and the key to print, and the recordings to hand out. */
export function Desk() {
  const [drawn] = useState(() => String(1000 + Math.floor(9000 * Math.random())));
  // A reload must give the key of the sheets that were printed.
  useLayoutEffect(() => setUrlParams({ seed: route.peek().params.get("seed") ?? drawn }));
  const { value: seed, field: seedField } = wholeNumber("seed", drawn, 0, MOST_SEED);
  const { value: students = 0, field: studentsField } = wholeNumber("students", "30", 1, MOST_STUDENTS);
  const sheets = useMemo(
    () => (seed === undefined ? [] : range(students).map((index) => exerciseSheet(seed, index + 1))),
    [seed, students],
  );

  // The key is there only while it is printed, so that it never shows on a projector.
  const [printsKey, setPrintsKey] = useState(false);
  useEffect(() => {
    if (!printsKey) return;
    addEventListener("afterprint", () => setPrintsKey(false), { once: true });
    print();
  }, [printsKey]);
  const [printsSheets, printSheets] = useState(0);
  useEffect(() => void (printsSheets > 0 && print()), [printsSheets]);

  const [packing, setPacking] = useState<"busy" | { failure: string }>();
  const pack = async (seed: number) => {
    setPacking("busy");
    try {
      download(await handouts(seed, sheets), `class-${seed}.zip`);
      setPacking(undefined);
    } catch (error) {
      setPacking({ failure: sentence(errorText(error)) });
    }
  };

  const isReady = seed !== undefined && sheets.length > 0;
  return (
    <div class="contents exercise">
      <div class="stack screen-only">
        <ViewHeader title="Exercises for a class">
          Each student gets a different sheet of four exercises, with a link that marks their answers.
        </ViewHeader>
        <div class="controls">
          <TextField label="Students" inputMode="numeric" mono {...studentsField} />
          <TextField label="Seed" inputMode="numeric" mono hint="The same seed gives the same sheets." {...seedField} />
        </div>
        <div class="cluster">
          <Button
            variant="primary"
            icon="print"
            disabled={!isReady}
            onClick={() => {
              setPrintsKey(false);
              printSheets(printsSheets + 1);
            }}
          >
            Print {isReady ? count(sheets.length, "sheet") : "sheets"}
          </Button>
          <Button icon="print" disabled={!isReady} onClick={() => setPrintsKey(true)}>
            Print the key
          </Button>
          <Button icon="download" disabled={!isReady || packing === "busy"} onClick={() => isReady && pack(seed)}>
            {packing === "busy" ? "Making the recordings" : "Download the recordings"}
          </Button>
        </div>
        {typeof packing === "object" && <Notice tone="error">{packing.failure}</Notice>}
        <p class="prose aside">
          A student’s link shows no answers. But a page without a server cannot keep a secret from a determined student:
          whoever knows the seed can print the key here, and Encode will do the first exercise. Use these for practice,
          not for an exam. For a slide, press “Words and pictures” in <a href="#/encode">Encode</a>; to embed a figure,
          press “Copy link” there or in a lesson.
        </p>
      </div>
      {isReady && (
        <div class="exercise-sheets" data-with-key={printsKey || undefined}>
          {sheets.map((sheet, index) => (
            <Sheet key={index} sheet={sheet} seed={seed} student={index + 1} />
          ))}
        </div>
      )}
      {isReady && printsKey && <Key seed={seed} sheets={sheets} />}
    </div>
  );
}

function Sheet({ sheet, seed, student }: { sheet: ExerciseSheet; seed: number; student: number }) {
  const link = studentLink(seed, student);
  return (
    <article class="exercise-sheet light">
      <header>
        <div>
          <h2>
            POCSAG exercises: sheet {student} of class {seed}
          </h2>
          <p class="hand-name">Name:</p>
          <p>
            Check your answers at <a href={link}>{link}</a>
          </p>
        </div>
        <QrCode text={link} />
      </header>
      {TASK_NAMES.map((task, index) => (
        <section key={task}>
          <h3>
            {index + 1}. {TASKS[task]}
          </h3>
          <Task name={task} sheet={sheet} recording={<code>{recordingName(seed, student)}</code>} />
          <Blanks questions={sheet[task]} />
        </section>
      ))}
    </article>
  );
}

const KEY_COLUMNS = ["Frame, address word, message word", "Capcode, letters", "Syndrome, bit, word", "Password, speed"];

function Key({ seed, sheets }: { seed: number; sheets: ExerciseSheet[] }) {
  return (
    <table class="data exercise-key">
      <caption>The key of class {seed}</caption>
      <thead>
        <tr>
          <th scope="col">Sheet</th>
          {KEY_COLUMNS.map((title, index) => (
            <th key={title} scope="col">
              {index + 1}. {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {sheets.map((sheet, index) => (
          <tr key={index}>
            <th scope="row">{index + 1}</th>
            {TASK_NAMES.map((task) => (
              <td key={task}>{sheet[task].map(({ answer }) => answer).join(", ")}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
