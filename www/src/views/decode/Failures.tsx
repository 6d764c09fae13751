// What a recording's failed transmissions have in common, and what may help.

import { useState } from "preact/hooks";
import { parseHertz } from "#core";
import type { Failure } from "#receiver";
import { retry } from "../../recordings/queue";
import { type Item, selectFailure } from "../../recordings/state";
import { Button, count, Notice, TextField } from "../../ui";
import { reasonOf } from "./scope/flags";
import { rateText } from "./words";

export function Failures({ item }: { item: Item }) {
  const { failures, source, pages } = item;
  const kinds = new Map<string, [Failure, ...Failure[]]>();
  for (const failure of failures)
    if (!kinds.get(failure.fault.why)?.push(failure)) kinds.set(failure.fault.why, [failure]);
  const likelyRate = pages === 0 && failures.find(({ likely_rate }) => likely_rate)?.likely_rate;
  return (
    <Notice tone="warning" title={`${count(failures.length, "transmission")} gave no page`}>
      <ul class="failures">
        {[...kinds.values()].map(([first, ...others]) => (
          <li key={first.fault.why}>
            <Button small onClick={() => selectFailure(source.id, first, true)}>
              {reasonOf(first)[0]}
              {others.length > 0 && ` ×${others.length + 1}`}
            </Button>{" "}
            {pages === 0 && reasonOf(first)[1]}
          </li>
        ))}
      </ul>
      {likelyRate && <TrueRateOffer item={item} rate={likelyRate} />}
    </Notice>
  );
}

export function TrueRateOffer({ item: { source, iq }, rate }: { item: Item; rate: number }) {
  return (
    <div>
      <Button small variant="primary" onClick={() => retry(source.id, {}, rate)}>
        Decode it at {rateText(rate, iq)}
      </Button>
    </div>
  );
}

/** Overrules the rate in a header. */
export function TrueRateForm({ item: { source } }: { item: Item }) {
  const [text, setText] = useState(String(source.trueRate ?? ""));
  const [isTried, setTried] = useState(false);
  const rate = text.trim() ? Math.round(parseHertz(text) ?? 0) : undefined;
  const isValid = rate === undefined || (rate >= 1000 && rate < 1e9);
  const submit = (event: Event) => {
    event.preventDefault();
    setTried(true);
    if (isValid) retry(source.id, {}, rate);
  };
  return (
    <form class="sample-form" onSubmit={submit}>
      <TextField
        mono
        label="True sample rate"
        placeholder="As the header says"
        value={text}
        onInput={setText}
        error={isTried && !isValid ? "Give samples a second, such as 44100 or 2.4M." : undefined}
      />
      <Button type="submit">Decode</Button>
    </form>
  );
}
