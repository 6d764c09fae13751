// The running example: the reader's own capcode and text, which every lesson works on.

import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Mode } from "#receiver";
import { Remembered } from "../../state/remembered";
import { formatRoute, lastAddress, route, setUrlParams } from "../../state/route";
import { usePart } from "../../state/watch";
import { alpha, trySample, ungrouped } from "../../teaching/specimen";

interface Example {
  capcode: string;
  text: string;
}

/** It crosses a batch, and one of its letters is split over two words. */
const FIRST_EXAMPLE: Example = { capcode: "1234567", text: "Hello" };
const PARTS = ["capcode", "text"] as const;

/** What the reader has chosen so far. */
export const ownExample = new Remembered<Partial<Example>>("pagerlab.example", (stored) =>
  Object.fromEntries(
    Object.entries(stored ?? {}).filter(([part, value]) => part in FIRST_EXAMPLE && typeof value === "string"),
  ),
);

export function encodeAddress(params: Record<string, string>) {
  return formatRoute({ view: "encode", path: [], params: new URLSearchParams(params) });
}

export function canSend({ capcode, text }: Example, mode: Mode = "pocsag1200") {
  return /^\d+$/.test(capcode) && !("reason" in trySample({ mode, capcodes: capcode, content: alpha(text) }));
}

/** Where the Encode tab was last made to lead. Anything else there is the reader's own work, and stays. */
const carriedTo = signal("#/encode");

function choose(part: keyof Example, typed: string) {
  const value = part === "capcode" ? ungrouped(typed) : typed;
  const next = { ...ownExample.value, [part]: value };
  if (value === "" || !canSend({ ...FIRST_EXAMPLE, ...next })) return;
  ownExample.change((old) => ({ ...old, [part]: value }));
  if ((lastAddress.get("encode") ?? carriedTo.value) !== carriedTo.value) return;
  carriedTo.value = encodeAddress({ ...FIRST_EXAMPLE, ...next });
  lastAddress.set("encode", carriedTo.value);
}

/** A reader who has no example yet takes over the one in the link that they followed. */
export function useLinkedExample() {
  useLayoutEffect(() => {
    for (const part of PARTS) {
      const linked = route.value.params.get(part);
      if (linked && ownExample.value[part] === undefined) choose(part, linked);
    }
  }, []);
}

/** The example as this lesson shows it: the address has the last word. `firstText` serves until the reader has one. */
export function useExample(firstText = FIRST_EXAMPLE.text) {
  const own = ownExample.value;
  const typedCapcode = usePart(() => route.value.params.get("capcode")) ?? own.capcode ?? FIRST_EXAMPLE.capcode;
  const text = usePart(() => route.value.params.get("text")) ?? own.text ?? firstText;
  const capcode = ungrouped(typedCapcode);
  const setter = (part: keyof Example) => (value: string) => {
    choose(part, value);
    setUrlParams({ [part]: value });
  };
  return {
    capcode,
    text,
    /** For a lesson with no field in which to mend a capcode that `mode` does not have. */
    capcodeIn: (mode: Mode) => (canSend({ capcode, text: "" }, mode) ? capcode : FIRST_EXAMPLE.capcode),
    /** Shows another capcode in this lesson alone. */
    tryCapcode: (other: number | string) => setUrlParams({ capcode: String(other) }),
    capcodeField: { value: typedCapcode, onInput: setter("capcode") },
    textField: { value: text, onInput: setter("text") },
  };
}
