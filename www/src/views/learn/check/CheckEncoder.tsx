import { Segmented, ViewHeader } from "../../../ui";
import { useUrlChoice } from "../params";
import { FromRecording } from "./FromRecording";
import { FromWords } from "./FromWords";
import "./check.css";

const SOURCES = [
  { value: "words", label: "Words or bits" },
  { value: "recording", label: "A recording" },
] as const;

/** The address `#/learn/doctor` opens it with `recording` set. */
export function CheckEncoder({ recording = false }: { recording?: boolean }) {
  const [source, setSource] = useUrlChoice("from", recording ? ["recording", "words"] : ["words", "recording"]);
  return (
    <div class="stack">
      <ViewHeader title="Check my encoder">
        The pager stays silent, or shows nonsense? Give what your encoder makes, POCSAG or FLEX, and have its mistake
        named.
      </ViewHeader>
      <Segmented label="What you have" hideLabel value={source} onChange={setSource} options={SOURCES} />
      {source === "words" ? <FromWords /> : <FromRecording />}
    </div>
  );
}
