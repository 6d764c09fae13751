import { useMemo } from "preact/hooks";
import { exerciseSheet } from "#receiver";
import { Button, download, Panel, ViewHeader } from "../../../ui";
import { answersTo } from "../answers";
import { Practice } from "../Practice";
import { recordingName, recordingOf } from "./class";
import { TASK_NAMES, TASKS, Task } from "./tasks";

/** One sheet on the screen. It marks what is typed, and shows no answer. */
export function Student({ seed, student }: { seed: number; student: number }) {
  const sheet = useMemo(() => exerciseSheet(seed, student), []);
  const name = recordingName(seed, student);
  const recording = (
    <Button small icon="download" onClick={() => download(recordingOf(sheet), name)}>
      {name}
    </Button>
  );
  return (
    <div class="contents stack exercise">
      <ViewHeader title={`Sheet ${student} of class ${seed}`}>
        <a href="#/learn">The lessons</a> have all that you need. Your answers stay on this device.
      </ViewHeader>
      {TASK_NAMES.map((task, index) => (
        <Panel key={task} title={`${index + 1}. ${TASKS[task]}`}>
          <div class="stack">
            <Task name={task} sheet={sheet} recording={recording} />
            <Practice
              label={`Your answers to ${index + 1}`}
              questions={sheet[task]}
              answers={answersTo(`sheet ${seed} ${student}`, task)}
            />
          </div>
        </Panel>
      ))}
    </div>
  );
}
