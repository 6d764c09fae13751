// The list of names and alerts: searching it, adding another to it, and undoing.

import { expect, test } from "vitest";
import { BLANK_ENTRY, type StoredEntry } from "../../www/src/storage/format";
import { found, sorted } from "../../www/src/views/capcodes/finding";
import { openTab } from "../support/tab";

const entry = (id: number, capcode: string, more: Partial<StoredEntry> = {}) => ({
  ...BLANK_ENTRY,
  id,
  capcode,
  ...more,
});
const byId = (entries: StoredEntry[]) => new Map(entries.map((one) => [one.id, one]));

async function openEntries() {
  await openTab();
  return import("../../www/src/storage/entries");
}

const LIST = [
  entry(1, "1020000", { name: "Far away", extra: [["note", "hidden column"]] }),
  entry(2, "200777", { name: "Porter", agency: "Harbour" }),
  entry(3, "200???", { action: "alert" }),
  entry(4, "200"),
  entry(5, "", { text: "grass fire" }),
];

test.each([
  ["", ["", "200", "200???", "200777", "1020000"]],
  ["0200", ["200???", "200777"]],
  ["0000200", ["200"]],
  ["000200777", ["200777"]],
  ["00", ["200"]],
  ["777", ["200777"]],
  ["harbour PORT", ["200777"]],
  ["fire", [""]],
  ["hidden", []],
])("the search for '%s' finds %j", (search, capcodes) => {
  expect(found(sorted(byId(LIST)), search, undefined).map(({ capcode }) => capcode)).toEqual(capcodes);
});

test("a list adds what is new, and replaces an entry only on request, keeping its alert", async () => {
  await openTab();
  const { merge, replacingRivals } = await import("../../www/src/views/capcodes/merge");
  const mine = [entry(1, "8", { name: "Mine", action: "alert" }), entry(2, "9", { name: "Same", colour: "red" })];
  const theirs = [entry(0, "8", { name: "Theirs" }), entry(0, "9", { name: "Same" }), entry(0, "11", { name: "New" })];
  const { added, known, rivals } = merge(byId(mine), theirs);
  expect([added.map(({ name }) => name), known]).toEqual([["Theirs", "New"], 1]);
  expect(replacingRivals(rivals)).toMatchObject({ put: [{ name: "Theirs", action: "alert" }], remove: [1] });
});

test("Undo leaves alone what another tab has changed since", async () => {
  const [here, there] = [await openEntries(), await openEntries()];
  const undo = await here.changeEntries({ put: [entry(1, "8"), entry(2, "9")] });
  await expect.poll(() => there.entries.value.size).toBe(2);
  await there.changeEntries({ put: [entry(2, "9", { action: "alert" })] });
  await expect.poll(() => here.entries.value.get(2)?.action).toBe("alert");
  await here.changeEntries(here.stillValid(undo));

  const later = await openEntries();
  await later.entriesLoaded;
  expect([...later.entries.value.values()]).toEqual([entry(2, "9", { action: "alert" })]);
});
