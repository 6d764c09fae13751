import { expect, test } from "vitest";
import { openTab } from "../support/tab";

test.each([
  ["a.sigmf-meta", "a.sigmf-data", true],
  ["A.SIGMF-META", "a.sigmf-data.gz", true],
  ["BBD_0001.TXT", "BBD_0001.C16", true],
  ["a.txt.gz", "a.c8", true],
  ["a.txt", "b.c8", false],
  ["a.txt", "a.sigmf-data", false],
  ["a.c8", "a.txt", false],
])("that %s describes %s is %s", async (description, samples, expected) => {
  await openTab();
  const { describes } = await import("../../www/src/recordings/halves");
  expect(describes(new File([], description), new File([], samples))).toBe(expected);
});
