// Typed state in the address. A link may hold anything, so each value is brought into range.

import { useUrlParam } from "../../state/route";
import { clamp } from "../../ui";

export function useUrlNumber(name: string, fallback: number, min: number, max: number, step = 1) {
  const [text, setText] = useUrlParam(name, String(fallback));
  const number = text.trim() === "" || !Number.isFinite(Number(text)) ? fallback : Number(text);
  const value = clamp(Math.round(number / step) * step, min, max);
  const set = (next: number) => setText(String(clamp(next, min, max)));
  /** `slider` is what a Slider needs besides its label. */
  return { value, set, slider: { value, min, max, step, onInput: set } };
}

/** The first of `choices` is the default. */
export function useUrlChoice<T extends string>(name: string, choices: readonly [T, ...T[]]): [T, (value: T) => void] {
  const [text, setText] = useUrlParam(name, choices[0]);
  return [choices.find((choice) => choice === text) ?? choices[0], setText];
}

export function useUrlFlag(name: string): [boolean, (on: boolean) => void] {
  const [text, setText] = useUrlParam(name);
  return [text === "on", (on) => setText(on ? "on" : "")];
}
