import { expect, test } from "vitest";
import { placeNames } from "../../www/src/inspector/names";

const row = (...fields: [size: number, width: number][]) => {
  let left = 0;
  const spans = fields.map(([size, width]) => {
    left += size;
    return { left: left - size, right: left, width };
  });
  return placeNames(spans, left);
};

test("two narrow fields side by side lean away from each other", () => {
  expect(row([120, 24], [12, 32], [12, 22], [200, 44])).toEqual([60, 116, 146, 244]);
});

test("a name with no room is left out, and one at the edge stays inside", () => {
  expect(row([12, 40], [12, 40], [100, 20], [12, 32])).toEqual([undefined, 32, 74, 120]);
});
