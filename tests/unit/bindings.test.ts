// What crosses from Rust into JavaScript.

import { expect, test } from "vitest";
import { modes } from "#receiver";
import "../support/codec";

test("modes arrive as plain objects", () => {
  const all = modes();
  expect(all).toHaveLength(7);
  expect(Object.getPrototypeOf(all[6])).toBe(Object.prototype);
  expect(all[6]).toMatchObject({ mode: "flex6400/4", label: "FLEX 6400/4", baud: 3200 });
});
