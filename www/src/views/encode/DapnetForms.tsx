import { useEffect, useState } from "preact/hooks";
import { listLimits, type NetworkForm, type PageForm } from "#core";
import type { DapnetPage } from "#receiver";
import { Button, errorText, Notice, Segmented, sentence, TextField } from "../../ui";
import { loadReceiver } from "../../wasm/receiver";
import { fromMessage, isExample, setPages } from "./form";

const FORMS = [
  { value: "time", label: "Time" },
  { value: "rubric-name", label: "Rubric" },
  { value: "news", label: "News" },
] as const;

const HINTS: Record<DapnetPage["form"], string> = {
  time: "Sets Skyper, Swissphone and AlphaPoc pagers to this device's clock. Send it at once.",
  "rubric-name": "Names one of a Skyper's news channels.",
  news: "One page shifted for Skypers, and a plain one to capcode 1000 + rubric for other pagers.",
};

function now(): DapnetPage {
  const utc = new Date();
  const local = new Date(utc.getTime() - utc.getTimezoneOffset() * 60_000);
  return { form: "time", utc: utc.toISOString().slice(0, 19), local: local.toISOString().slice(0, 19) };
}

function wholeNumber(what: string, typed: string): number {
  if (/^\d{1,9}$/.test(typed.trim())) return Number(typed);
  throw new Error(`give the ${what} as a whole number`);
}

/** DAPNET's service pages, for people who run their own transmitter. They join the queue's `pages`. */
export function DapnetForms({ network, pages }: { network: NetworkForm; pages: PageForm[] }) {
  const [form, setForm] = useState<DapnetPage["form"]>("time");
  const [fields, setFields] = useState({ rubric: "1", slot: "1", name: "", text: "" });
  const [failure, setFailure] = useState<string>();
  useEffect(() => setFailure(undefined), [form, fields]);

  const filledIn = (): DapnetPage => {
    if (form === "time") return now();
    const rubric = wholeNumber("rubric", fields.rubric);
    if (form === "rubric-name") return { form, rubric, name: fields.name };
    return { form, rubric, slot: wholeNumber("slot", fields.slot), text: fields.text };
  };
  const add = () =>
    loadReceiver()
      .then(({ dapnetPages }) => {
        const added = dapnetPages(filledIn(), network.charset, network.table).map((message) => ({
          ...fromMessage(message),
          fixed_codes: true,
        }));
        const queue = [...(isExample(pages) ? [] : pages), ...added];
        if (queue.length > listLimits().rows) throw new Error("the queue is full");
        setPages(queue);
      })
      .catch((error: unknown) => setFailure(sentence(errorText(error))));
  const field = (name: keyof typeof fields, label: string, hint: string) => (
    <TextField {...{ label, hint }} mono value={fields[name]} onInput={(to) => setFields({ ...fields, [name]: to })} />
  );
  return (
    <>
      <Segmented small label="Form" hideLabel hint={HINTS[form]} value={form} options={FORMS} onChange={setForm} />
      {form !== "time" && (
        <div class="encode-grid">
          {field("rubric", "Rubric number", "1 to 95.")}
          {form === "news" ? field("slot", "Slot", "0 to 10.") : field("name", "Rubric name", "Up to 11 characters.")}
        </div>
      )}
      {form === "news" && field("text", "News item", "Up to 80 characters, German letters too.")}
      {failure && <Notice tone="error">{failure}</Notice>}
      <div class="cluster">
        <Button small icon="plus" onClick={add}>
          Add to the queue
        </Button>
      </div>
    </>
  );
}
