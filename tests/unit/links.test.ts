import { expect, test, vi } from "vitest";
import { openTab } from "../support/tab";

async function openAt(hash: string) {
  vi.stubGlobal("location", { hash });
  await openTab();
  return import("../../www/src/state/route");
}

test.each([
  ["", "encode", [], {}],
  ["#/learn/bch?step=3&text=50%25+%26+more+%231", "learn", ["bch"], { step: "3", text: "50% & more #1" }],
  ["#//word//7a89c197/", "word", ["7a89c197"], {}],
  ["#/nowhere/%E0%A4%A", "nowhere", ["%E0%A4%A"], {}],
])("the address '%s' is read, and written so that it reads the same", async (hash, view, path, params) => {
  const first = await openAt(hash);
  const second = await openAt(first.formatRoute(first.route.value));
  for (const { value } of [first.route, second.route]) {
    expect({ ...value, params: Object.fromEntries(value.params) }).toEqual({ view, path, params });
  }
});

test("a link's flips skip nonsense, and two of one bit cancel", async () => {
  await openTab();
  const { formatFlips, parseFlips } = await import("../../www/src/inspector/state");
  expect(formatFlips(parseFlips("2.3_junk_1.31_4.555_7.0_7.0_-1.2"))).toBe("2.3_1.31");
});
