import { useState } from "preact/hooks";
import { FileButton, useDrop } from "../../../recordings/intake";
import { addExample } from "../../../recordings/queue";
import { items, selection } from "../../../recordings/state";
import { usePart } from "../../../state/watch";
import { Button, errorText, Notice, Panel, sentence, ViewHeader } from "../../../ui";
import { Card } from "../Card";
import { Prose } from "../parts";
import { EXAMPLES, FAULTY_EXAMPLES, SYMPTOMS } from "./examples";
import { Report } from "./Report";

export function Doctor() {
  const patient = usePart(() => selection.value.recording);
  const item = usePart(() => items.value.find(({ source }) => source.id === patient));
  const held = useDrop();
  const [failure, setFailure] = useState<string>();
  const examine = () => {
    setFailure(undefined);
    addExample("mistakes").catch((error: unknown) => setFailure(sentence(errorText(error))));
  };
  return (
    <div class="contents stack">
      <ViewHeader title="The doctor" />
      <Prose>
        <p>
          You have written an encoder, and the pager stays silent or shows nonsense. Give the doctor a recording of what
          it sends, or <a href="#/learn/paste">paste its words</a>, and the mistake is named. Errors that noise has
          caused are not blamed on you.
        </p>
      </Prose>
      <div class="cluster">
        <FileButton>{held ? "Let go to examine it" : "Choose or drop a recording"}</FileButton>
        <Button onClick={examine}>Examine a simulated patient</Button>
      </div>
      {failure && <Notice tone="error">{failure}</Notice>}
      {item && (
        <Panel title="Findings" actions={<a href="#/decode">See its pages and bits</a>}>
          <div class="stack">
            <p class="mono">{item.source.hints.name}</p>
            <Report item={item} />
          </div>
        </Panel>
      )}
      <Prose title="What the doctor knows">
        <p>
          Find your symptom, and open it to see a dump with that mistake. In a recording the doctor also measures the
          sender’s clock, which makes pages break up if it runs fast or slow.
        </p>
      </Prose>
      <ul class="cards">
        {FAULTY_EXAMPLES.map((name) => (
          <Card key={name} href={`#/learn/paste?example=${name}`} title={EXAMPLES[name].title} blurb={SYMPTOMS[name]} />
        ))}
      </ul>
    </div>
  );
}
