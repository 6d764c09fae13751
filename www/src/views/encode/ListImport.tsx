import { useEffect, useMemo, useState } from "preact/hooks";
import { listLimits, type NetworkForm, type PageForm } from "#core";
import type { PageList } from "#receiver";
import { Button, count, errorText, Field, Notice, sentence, TextField } from "../../ui";
import { loadReceiver, type ReceiverModule } from "../../wasm/receiver";
import { fromMessage } from "./form";

interface ListImportProps {
  network: NetworkForm;
  queued: PageForm[];
  /** How many more pages the queue holds. */
  room: number;
  onAdd: (pages: PageForm[]) => void;
}

/** The pages of a list that the queue lacks. One that the list has twice is wanted twice. */
function notYetIn(queue: PageForm[], listed: PageForm[]) {
  const keyOf = (page: PageForm) => JSON.stringify([page.capcode, page.function, page.kind, page.text]);
  const unmatched = queue.map(keyOf);
  return listed.filter((page) => {
    const place = unmatched.indexOf(keyOf(page));
    return place < 0 || !unmatched.splice(place, 1);
  });
}

/** A pasted or loaded list, checked row by row before anything joins the queue. */
export function ListImport({ network: { mode, charset, table }, queued, room, onAdd }: ListImportProps) {
  const [source, setSource] = useState<{ pasted: string } | { file: Uint8Array } | { failure: string }>({ pasted: "" });
  const [module, setModule] = useState<ReceiverModule | { failure: string }>();
  useEffect(() => {
    loadReceiver().then(setModule, () =>
      setModule({ failure: "The reader of lists did not load. Check the connection, then reload." }),
    );
  }, []);
  const { list, failure } = useMemo((): { list?: PageList; failure?: string } => {
    if ("failure" in source) return source;
    if (!module || ("pasted" in source && !source.pasted.trim())) return {};
    if ("failure" in module) return module;
    try {
      return {
        list: module.readPageList(
          "file" in source ? source.file : new TextEncoder().encode(source.pasted),
          mode,
          charset,
          table,
        ),
      };
    } catch (error) {
      return { failure: sentence(errorText(error)) };
    }
  }, [module, source, mode, charset, table]);

  async function load(file: File | undefined) {
    if (!file) return;
    try {
      // One byte past the limit is enough for the list to be refused as too long.
      setSource({ file: new Uint8Array(await file.slice(0, listLimits().bytes + 1).arrayBuffer()) });
    } catch (error) {
      setSource({ failure: `The file could not be read: ${errorText(error)}` });
    }
  }

  const fileText = useMemo(
    () =>
      "file" in source && module && "pageListText" in module
        ? module.pageListText(source.file, charset, table)
        : undefined,
    [module, source, charset, table],
  );
  const listed = useMemo(() => list?.messages.map(fromMessage) ?? [], [list]);
  const waiting = useMemo(() => notYetIn(queued, listed), [queued, listed]);
  const toAdd = waiting.length > 0 ? waiting : listed;
  const bad = list?.bad_rows ?? [];
  return (
    <div class="stack">
      <TextField
        label="Paste rows"
        multiline
        mono
        placeholder={"1234567, Hello\n8, Call the desk"}
        hint="A capcode, then the text. A title row can also name the columns function and kind."
        value={"pasted" in source ? source.pasted : (fileText ?? "")}
        error={"pasted" in source ? failure : undefined}
        onInput={(pasted) => setSource({ pasted })}
      />
      <Field label="Or load a CSV file" error={"pasted" in source ? undefined : failure}>
        {(control) => (
          <input
            type="file"
            accept=".csv,.tsv,.txt,text/*"
            {...control}
            // Otherwise the same file, once fixed, could not be picked again.
            onClick={(event) => {
              event.currentTarget.value = "";
            }}
            onChange={(event) => load(event.currentTarget.files?.[0])}
          />
        )}
      </Field>
      {bad.length > 0 && (
        <Notice tone="warning" title={`${count(bad.length, "row")} cannot be sent`}>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
          <ul class="bad-rows" tabIndex={0}>
            {bad.map(({ line, text, reason }) => (
              <li key={line}>
                <strong>Line {line}:</strong> {sentence(reason)} <code>{text}</code>
              </li>
            ))}
          </ul>
        </Notice>
      )}
      {list && list.remarks.length > 0 && <Notice>{list.remarks.join(" ")}</Notice>}
      {waiting.length > room && (
        <Notice tone="error">The queue has room for {count(room, "more page")}. Clear it, or split the list.</Notice>
      )}
      {listed.length > 0 && (
        <div class="cluster">
          <Button
            small
            variant={waiting.length > 0 ? "plain" : "quiet"}
            icon="plus"
            aria-disabled={toAdd.length > room}
            onClick={({ detail }) => detail < 2 && toAdd.length <= room && onAdd(toAdd)}
          >
            Add {count(toAdd.length, bad.length > 0 ? "good page" : "page")}
            {waiting.length === 0 && " again"}
          </Button>
          <span class="field-hint" role="status">
            {waiting.length < listed.length &&
              `The queue has ${count(listed.length - waiting.length, "page")} of this list.`}
          </span>
        </div>
      )}
    </div>
  );
}
