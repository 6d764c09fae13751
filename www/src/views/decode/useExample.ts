import { signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import type { Example } from "#receiver";
import { addExample } from "../../recordings/queue";
import { items } from "../../recordings/state";
import { route, useUrlParam } from "../../state/route";
import { usePart } from "../../state/watch";
import { errorText, sentence } from "../../ui";

/** The example that was made last, and its recording. It outlasts the view, so that coming back does not remake it. */
const made = signal<{ example: Example; recording: number | undefined }>();

/** Opens the example that the address names. The address names it for as long as it is the latest recording. */
export function useExample(examples: readonly Example[]) {
  const [name, setName] = useUrlParam("example");
  const linked = examples.find((example) => example === name);
  const latest = usePart(() => items.value.at(-1)?.source.id);
  const [making, setMaking] = useState<Example>();
  const [failure, setFailure] = useState<string>();

  const open = async (example: Example) => {
    setMaking(example);
    setFailure(undefined);
    try {
      await addExample(example);
      made.value = { example, recording: items.value.at(-1)?.source.id };
      if (route.value.view === "decode") setName(example);
    } catch (error) {
      setFailure(sentence(errorText(error)));
    } finally {
      setMaking(undefined);
    }
  };

  useEffect(() => {
    if (linked && (made.value?.example !== linked || made.value.recording !== latest)) void open(linked);
  }, [linked]);
  useEffect(() => {
    if (!made.value || made.value.recording === latest) return;
    if (made.value.example === linked) setName("");
    made.value = undefined;
  }, [latest]);

  return { linked, making, failure, open };
}
