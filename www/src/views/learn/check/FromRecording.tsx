import { useState } from "preact/hooks";
import { FileButton, useDrop } from "../../../recordings/intake";
import { addExample } from "../../../recordings/queue";
import { items, selection } from "../../../recordings/state";
import { usePart } from "../../../state/watch";
import { Button, errorText, Notice, Panel, sentence } from "../../../ui";
import { Card } from "../Card";
import { Prose } from "../parts";
import { EXAMPLES, FAULTY_EXAMPLES, SYMPTOMS } from "./examples";
import { useMeant } from "./Meant";
import { Report } from "./Report";

export function FromRecording() {
  const meant = useMeant();
  const chosen = usePart(() => selection.value.recording);
  const item = usePart(() => items.value.find(({ source }) => source.id === chosen));
  const held = useDrop();
  const [failure, setFailure] = useState<string>();
  const examine = () => {
    setFailure(undefined);
    addExample("mistakes").catch((error: unknown) => setFailure(sentence(errorText(error))));
  };
  return (
    <>
      <div class="cluster">
        <FileButton>{held ? "Let go to examine it" : "Choose or drop a recording"}</FileButton>
        <Button onClick={examine}>Try a simulated example</Button>
      </div>
      {meant.fields}
      {failure && <Notice tone="error">{failure}</Notice>}
      {item && (
        <Panel title="Findings" actions={<a href="#/decode">See its pages and bits</a>}>
          <div class="stack">
            <p class="mono">{item.source.hints.name}</p>
            <Report item={item} meant={meant.message} />
          </div>
        </Panel>
      )}
      <Prose title="Find your symptom">
        <p>
          Open one to see words with that mistake. A recording also shows the sender’s clock, which makes pages break up
          if it runs fast or slow. Errors that noise has caused are not blamed on you.
        </p>
      </Prose>
      <ul class="cards">
        {FAULTY_EXAMPLES.map((name) => (
          <Card key={name} href={`#/learn/check?example=${name}`} title={EXAMPLES[name].title} blurb={SYMPTOMS[name]} />
        ))}
      </ul>
    </>
  );
}
