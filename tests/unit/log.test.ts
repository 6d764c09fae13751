// The stored log, and the sheets in which it is read.

import { expect, onTestFinished, test } from "vitest";
import type { StoredPage } from "../../www/src/storage/format";
import type { Query, Start } from "../../www/src/views/live/log/sheet";
import VERSION_1 from "../fixtures/log-version-1.json" with { type: "json" };
import VERSION_2 from "../fixtures/log-version-2.json" with { type: "json" };
import { numberedPages, openTab } from "../support/tab";

const ALL: Query = { sieve: () => "shown" };
const numberOf = (text: string) => Number(/\d+/.exec(text)?.[0]);
const from = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);

async function openLog() {
  await openTab();
  const tab = {
    ...(await import("../../www/src/storage/archive")),
    ...(await import("../../www/src/views/live/log/rows")),
    ...(await import("../../www/src/views/live/log/sheet")),
    ...(await import("../../www/src/views/live/log/stored")),
  };
  await tab.survey();
  const numbers = (rows: ReturnType<typeof tab.rowOf>[]) => rows.map(({ reception }) => numberOf(reception.page.text));
  return {
    ...tab,
    async receive(pages: StoredPage[]) {
      tab.addToLog("dongle", pages.map(tab.fromStored));
      await expect.poll(() => tab.unsaved.value).toEqual([]);
    },
    async read(start: Start, size: number, query = ALL) {
      const sheet = new tab.Sheet(query, start, size);
      onTestFinished(sheet.open());
      await expect.poll(() => sheet.searching.value).toBe(false);
      return Object.assign(sheet, { numbers: () => numbers(sheet.rows.value) });
    },
    async exported(query = ALL) {
      const all: number[] = [];
      for await (const rows of tab.everyMatch(query)) all.push(...numbers(rows));
      return all;
    },
  };
}

test("the pages of every format are read and written back the same", async () => {
  const { fromStored, toStored } = await openLog();
  const pages = [...VERSION_1.pages, ...VERSION_1.demoPages, ...VERSION_2.pages] as StoredPage[];
  expect(pages.map((page) => toStored({ ...fromStored(page), source: page.source }))).toEqual(pages);
});

test("sheets lead through a long log in both directions, and an export has it all", async () => {
  const log = await openLog();
  await log.receive(numberedPages(2500));
  const newest = await log.read(log.NEWEST, 1000);
  expect(newest.numbers()).toEqual(from(1500, 1000));
  expect((await log.read({ below: newest.found.value.first }, 1000)).numbers()).toEqual(from(500, 1000));
  const oldest = await log.read(log.OLDEST, 1000);
  expect(oldest.numbers()).toEqual(from(0, 1000));
  expect((await log.read({ above: oldest.found.value.last }, 1000)).numbers()).toEqual(from(1000, 1000));
  expect(await log.exported()).toEqual(from(0, 2500));
});

test("a search can be stopped and resumed, and counts what is hidden", async () => {
  const log = await openLog();
  await log.receive(numberedPages(2500));
  const sieve: Query["sieve"] = ({ reception: { page } }) =>
    (["shown", "hidden"] as const)[(numberOf(page.text) + 600) % 1000] ?? "refused";
  const sheet = new log.Sheet({ sieve }, log.NEWEST, 1000);
  onTestFinished(sheet.open());
  sheet.stop();
  await expect.poll(() => sheet.rows.value.length).toBe(1);
  expect(sheet.isStopped).toBe(true);
  sheet.resume();
  await expect.poll(() => sheet.found.value).toMatchObject({ first: 1, shown: { length: 3 }, hidden: { length: 3 } });
});

test("a period is found without reading the rest of the log", async () => {
  const log = await openLog();
  const pages = numberedPages(3000).map((page, index) => ({ ...page, receivedAt: 3_600_000 * index }));
  await log.receive(pages);
  const period: Query["period"] = [3_600_000 * 1500, 3_600_000 * 1524];
  let sifted = 0;
  const sieve: Query["sieve"] = ({ receivedAt = 0 }) => {
    sifted++;
    return receivedAt >= period[0] && receivedAt < period[1] ? "shown" : "refused";
  };
  expect(await log.exported({ sieve, period })).toEqual(from(1500, 24));
  expect(sifted).toBe(1000);
});

test("the newest sheet takes in every tab's pages, shows each once, and does not grow without end", async () => {
  const [here, there] = [await openLog(), await openLog()];
  const sheet = await here.read(here.NEWEST, 10);
  await here.receive(numberedPages(2));
  await expect.poll(() => sheet.found.value.last).toBe(2);

  const seen: number[][] = [];
  const unsubscribe = sheet.rows.subscribe(() => seen.push(sheet.numbers()));
  await here.receive(numberedPages(1, 2));
  await expect.poll(() => sheet.found.value.last).toBe(3);
  unsubscribe();
  expect(new Set(seen.slice(1).map(String))).toEqual(new Set(["0,1,2"]));

  await there.receive(numberedPages(600, 3));
  await expect.poll(sheet.numbers).toEqual(from(0, 603));
  await there.receive(numberedPages(600, 603));
  await expect.poll(sheet.numbers).toEqual(from(1193, 10));
});

test("clearing deletes what was counted, and spares what another tab has stored since", async () => {
  const [here, there] = [await openLog(), await openLog()];
  const sheet = await there.read(there.NEWEST, 10);
  await there.receive(numberedPages(3));
  await expect.poll(() => here.total.value).toBe(3);
  const counted = here.archive.value;
  await there.receive(numberedPages(2, 3));
  await here.clearPages(counted, []);
  expect(await here.exported()).toEqual([3, 4]);
  await expect.poll(sheet.numbers).toEqual([3, 4]);
});

test("at the limit the oldest pages make room, and the demo's take none of it", async () => {
  const log = await openLog();
  await log.receive(numberedPages(8));
  await log.setLimit(5);
  expect(await log.exported()).toEqual(from(3, 5));
  await log.receive(numberedPages(2, 8));
  log.addToLog("demo", numberedPages(203, 100).map(log.fromStored));
  await expect.poll(() => log.unsaved.value).toEqual([]);
  expect(await log.exported()).toEqual([...from(5, 5), ...from(103, 200)]);
});
