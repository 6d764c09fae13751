import { useState } from "preact/hooks";
import { useDrop } from "../../decode/Opener";
import { addExample, addFiles } from "../../decode/queue";
import { type Item, isBusy, items, rows, selection } from "../../decode/state";
import { useStore } from "../../shell/store";
import { Button, count, errorText, Icon, Notice, Panel, ViewHeader } from "../../ui";
import { Prose } from "../parts";
import { EXAMPLES, FAULTY_EXAMPLES } from "./examples";
import { Findings } from "./Findings";

export function Doctor() {
  const patient = useStore(selection, ({ recording }) => recording);
  const item = useStore(items, (items) => items.find(({ source }) => source.id === patient));
  const held = useDrop();
  const [failure, setFailure] = useState<string>();
  const admit = (arrival: Promise<void>) => {
    setFailure(undefined);
    arrival.catch((error: unknown) => setFailure(errorText(error)));
  };
  const take = (input: HTMLInputElement) => {
    admit(addFiles([...(input.files ?? [])]));
    input.value = "";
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
        <label class="button primary">
          <Icon name="upload" />
          {held ? "Let go to examine it" : "Choose or drop a recording"}
          <input type="file" class="visually-hidden" onChange={(event) => take(event.currentTarget)} />
        </label>
        <Button onClick={() => admit(addExample("mistakes"))}>Examine a simulated patient</Button>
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
      <h2>What the doctor knows</h2>
      <Prose>
        <p>Each of these leads to a dump that has the mistake:</p>
        <ul class="steps">
          {FAULTY_EXAMPLES.map((name) => (
            <li key={name}>
              <a href={`#/learn/paste?example=${name}`}>{EXAMPLES[name].title}</a>
            </li>
          ))}
        </ul>
        <p>It also finds wrong FLEX checksums and, in a recording, a clock that runs fast or slow.</p>
      </Prose>
    </div>
  );
}

function Report({ item }: { item: Item }) {
  const pages = useStore(rows)
    .filter(({ recording }) => recording === item.source.id)
    .map(({ reception }) => reception.page);
  const notes = pages.flatMap((page) => page.notes);
  const damaged = pages.filter((page) => page.damaged).length;
  if (item.fault) {
    return (
      <Notice tone="error" title="The recording could not be read">
        {item.fault.message}
      </Notice>
    );
  }
  if (isBusy(item)) return <p role="status">Listening: {count(pages.length, "page")} so far.</p>;
  if (pages.length === 0) {
    return (
      <Notice tone="warning" title="No page was found">
        {item.diagnosis}
      </Notice>
    );
  }
  if (notes.length > 0) return <Findings notes={notes} />;
  return (
    <Notice tone={damaged > 0 ? "info" : "success"} title="No mistake found">
      {count(pages.length, "page")} heard{damaged > 0 ? `, ${damaged} damaged on the way` : ", all whole"}. If the pager
      stays silent, check its frequency, speed, capcode and function.
    </Notice>
  );
}
