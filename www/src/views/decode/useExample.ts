import { useEffect, useState } from "preact/hooks";
import type { Example } from "#receiver";
import { addExample } from "../../recordings/queue";
import { items } from "../../recordings/state";
import { route, useUrlParam } from "../../state/route";
import { useStore } from "../../state/store";
import { errorText, sentence } from "../../ui";

/** The example that was made last, and its recording. It outlasts the view, so that coming back does not remake it. */
let made: { example: Example; recording: number | undefined } | undefined;

/** Opens the example that the address names. The address names it for as long as it is the latest recording. */
export function useExample(examples: readonly Example[]) {
  const [name, setName] = useUrlParam("example");
  const linked = examples.find((example) => example === name);
  const latest = useStore(items, (all) => all.at(-1)?.source.id);
  const [making, setMaking] = useState<Example>();
  const [failure, setFailure] = useState<string>();

  const open = async (example: Example) => {
    setMaking(example);
    setFailure(undefined);
    try {
      await addExample(example);
      made = { example, recording: items.get().at(-1)?.source.id };
      if (route.get().view === "decode") setName(example);
    } catch (error) {
      setFailure(sentence(errorText(error)));
    } finally {
      setMaking(undefined);
    }
  };

  useEffect(() => {
    if (linked && (made?.example !== linked || made.recording !== latest)) void open(linked);
  }, [linked]);
  useEffect(() => {
    if (!made || made.recording === latest) return;
    if (made.example === linked) setName("");
    made = undefined;
  }, [latest]);

  return { linked, making, failure, open };
}
