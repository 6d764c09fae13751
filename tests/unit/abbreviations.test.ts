import { expect, test } from "vitest";
import { abbreviations } from "../../www/src/inspector/abbreviations";

test("no short name stands for two fields", () => {
  const names = abbreviations(["Flag", "Address", "Function", "BCH", "Parity", "Flag", "Fragment number", "Frame"]);
  const all = [...names.values()].flat();
  expect(all).toEqual([...new Set(all)]);
  expect(["Flag", "Function", "Parity"].map((label) => names.get(label)?.at(-1))).toEqual(["Fl", "Fu", "P"]);
});
