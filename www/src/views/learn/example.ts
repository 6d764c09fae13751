// The running example: the reader's own capcode and text, which every lesson works on.

import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Mode } from "#receiver";
import { useLinkRule } from "../../state/link";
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

/** The digits that the lessons show until the reader types others. */
export const FIRST_DIGITS = "555-0157";

/** The example as a lesson shows it: the address has the last word. `firstText` serves until the reader has one. */
function shownExample(firstText: string) {
  const own = ownExample.value;
  const typedCapcode = usePart(() => route.value.params.get("capcode")) ?? own.capcode ?? FIRST_EXAMPLE.capcode;
  return { typedCapcode, text: usePart(() => route.value.params.get("text")) ?? own.text ?? firstText };
}

/** The address of Encode with the page that the lesson shows, of text or of digits. */
export function shownInEncode() {
  const { typedCapcode, text } = shownExample(FIRST_EXAMPLE.text);
  const typed = ungrouped(typedCapcode);
  const capcode = canSend({ capcode: typed, text: "" }) ? typed : FIRST_EXAMPLE.capcode;
  const digits = usePart(
    () => route.value.params.get("kind") === "digits" && (route.value.params.get("digits") ?? FIRST_DIGITS),
  );
  return encodeAddress(digits === false ? { capcode, text } : { capcode, text: digits, kind: "numeric" });
}

/** The example for a lesson to work on. A link carries it even where it is the first, since its reader may have another. */
export function useExample(firstText = FIRST_EXAMPLE.text) {
  const { typedCapcode, text } = shownExample(firstText);
  useLinkRule(() => ({ adds: { capcode: typedCapcode, text } }));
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
