// The table's search, filters and folding.

import { expect, test } from "vitest";
import type { Filter } from "../../www/src/pages/listing";
import { BLANK_ENTRY, type StoredPage } from "../../www/src/storage/format";
import LOG from "../fixtures/log-version-1.json" with { type: "json" };
import { openTab } from "../support/tab";

/** The texts of each line that passes. */
async function listed(filter: Partial<Filter>, { asRecording = false } = {}) {
  await openTab();
  const { Catalogue } = await import("../../www/src/pages/catalogue");
  const { Listing, NO_FILTER, sieveOf } = await import("../../www/src/pages/listing");
  const { currentReader } = await import("../../www/src/pages/reader");
  const { rowOf } = await import("../../www/src/views/live/log/rows");
  const { changeEntries } = await import("../../www/src/storage/entries");
  const { rulesInForce } = await import("../../www/src/names/verdicts");
  await changeEntries({ put: [{ ...BLANK_ENTRY, id: 1, capcode: "1420999", name: "Harbour pilot" }] });
  await rulesInForce();
  const rows = ([...LOG.pages, ...LOG.demoPages] as StoredPage[])
    .map((page, key) => rowOf({ key, page }))
    .map((row) => (asRecording ? { ...row, receivedAt: undefined, origin: "night.wav" } : row));
  const whole = { ...NO_FILTER, ...filter };
  const sieve = sieveOf(whole, await currentReader(undefined));
  const { entries } = new Listing(new Catalogue().update(rows), sieve, whole.foldRepeats).update();
  return entries.map((entry) => entry.map(({ reception }) => reception.page.text));
}

test.each([
  ["GATE open", 3],
  ["1420999", 1],
  ["0000099", 1],
  ["pilot", 1],
  ["=1+1", 1],
  ["(?", 0],
  ["simulated", 1],
  // No line of Live says "Dongle".
  ["don", 0],
])("the search for %s finds %i pages", async (search, found) => {
  expect((await listed({ search })).flat()).toHaveLength(found);
});

test("a recording's pages are not found by its name", async () => {
  expect((await listed({ search: "night" }, { asRecording: true })).flat()).toEqual([]);
});

test.each<[Partial<Filter>, string]>([
  [{ mode: "pocsag512" }, "555-0142"],
  [{ channelHz: 169_650_000 }, "Exercise at the harbour"],
  [{ shown: "damaged" }, "Boiler"],
  [{ shown: "named" }, "Exercise at the harbour"],
])("the filter %j leaves one line", async (filter, text) => {
  expect(await listed(filter)).toEqual([[expect.stringContaining(text)]]);
});

test("the filter for tones leaves the one page without a text", async () => {
  expect(await listed({ shown: "tone" })).toEqual([[""]]);
});

test("only repeats within two minutes are folded", async () => {
  const copies = async (foldRepeats: boolean) =>
    (await listed({ search: "Gate 4", foldRepeats })).map((line) => line.length);
  expect(await copies(true)).toEqual([2, 1]);
  expect(await copies(false)).toEqual([1, 1, 1]);
});
