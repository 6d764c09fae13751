import type { Page } from "@playwright/test";
import VERSION_1 from "../fixtures/log-version-1.json" with { type: "json" };
import VERSION_2 from "../fixtures/log-version-2.json" with { type: "json" };
import { expect, test } from "../support/fixtures";
import {
  button,
  expectMorePages,
  expectStatus,
  lines,
  notice,
  pageCount,
  receive,
  stored,
  storeVersion1,
  storeVersion2,
  wholeLines,
} from "../support/live";

test.use({ timezoneId: "UTC", locale: "en-GB" });

const sizes = (page: Page) =>
  Promise.all((["pages", "demoPages", "entries"] as const).map(async (store) => (await stored(page, store)).length));

// The fixture is what the first release wrote. Never change it: every later release must open it.
test("a version 1 log opens whole", async ({ page }) => {
  await storeVersion1(page, VERSION_1);
  await page.goto("#/live");
  await expect(lines(page)).toHaveText([
    /12:11:00simulated.*224.*A simulated page/,
    /12:10:501 Jan.*99.*Größe/,
    /POCSAG 1200fn 18Tone only/,
    /POCSAG 2400.*lostDamagedBoiler \uFFFD{3}ssure low6 dB7 bits corrected/,
    /POCSAG 512.*400120555-0142Inverted polarityShort preambleClock is off/,
    /169\.6500 MHzFLEX 1600\/2.*1420059 \+1Harbour pilotExercise at the harbour/,
    /12:10:00.*1234567Gate 4 is open/,
    /12:00:00.*439\.9875 MHz.*1234567×2Gate 4 is open/,
  ]);
  await lines(page, "Gate 4").last().click();
  await expect(notice(page, "bits are gone")).toBeVisible();

  for (const store of ["pages", "demoPages"] as const) expect(await stored(page, store)).toEqual(VERSION_1[store]);
  expect(await stored(page, "entries")).toMatchObject([{ capcode: "1420999", name: "Harbour pilot", action: "show" }]);
});

// Nor may this fixture ever change.
test("a version 2 log opens whole", async ({ page }) => {
  await storeVersion2(page, VERSION_2);
  await page.evaluate((settings) => {
    for (const [key, value] of Object.entries(settings)) localStorage.setItem(key, JSON.stringify(value));
  }, VERSION_2.localStorage);
  await page.goto("#/live");
  await expect(lines(page)).toHaveText([
    /09:30:002 Jan.*1420059 \+1Pilots - Harbour.*AlertExercise at the harbour/,
    /12:00:001 Jan.*300104Fire - HillGate 4 is open/,
  ]);
  await expect(page.locator(".page-count")).toHaveText("2 of 3 pages, 1 hidden");
  await expect(page.getByLabel("Frequency", { exact: true })).toHaveValue("169.650 MHz");

  expect(await stored(page, "pages")).toEqual(VERSION_2.pages);
  expect(await stored(page, "spans")).toEqual(VERSION_2.spans);

  // The names stay in force while nothing is kept, and are then written back the same.
  await page.getByLabel("Don’t save history").check();
  await expect(button(page, "Delete 3 pages and 4 names")).toBeVisible();
  expect(await sizes(page)).toEqual([3, 0, 4]);
  await button(page, "Delete 3 pages and 4 names").click();
  await expect.poll(() => stored(page, "spans")).toEqual([]);
  await expect.poll(() => sizes(page)).toEqual([0, 0, 0]);
  await page.getByLabel("Don’t save history").uncheck();
  await expect.poll(() => sizes(page)).toEqual([0, 0, 4]);
  expect(await stored(page, "entries")).toEqual(VERSION_2.entries.flatMap(({ value }) => value as object[]));
});

test("an upgrade that is interrupted leaves version 1 whole, and the next one works", async ({ page, context }) => {
  const names = Array.from({ length: 600 }, (_, index) => ({ capcode: 1_420_000 + index, name: `Name ${index}` }));
  await storeVersion1(page, { ...VERSION_1, names });
  // This is the upgrade's last step.
  await page.addInitScript(() => {
    const { deleteObjectStore } = IDBDatabase.prototype;
    IDBDatabase.prototype.deleteObjectStore = function (name) {
      deleteObjectStore.call(this, name);
      throw new Error("The power failed.");
    };
  });
  await page.goto("#/live");
  await expect(notice(page, "refuses to store the log")).toBeVisible();
  expect(await page.evaluate(() => indexedDB.databases())).toEqual([{ name: "pagerlab", version: 1 }]);
  await page.close();

  const next = await context.newPage();
  await next.goto("#/live");
  await expect(lines(next, "Name 59")).toBeVisible();
  expect(await sizes(next)).toEqual([8, 1, 600]);
});

test("an old tab that holds the log is named, and nothing received meanwhile is lost", async ({ page, context }) => {
  const old = await context.newPage();
  await storeVersion1(old, VERSION_1);
  // As a tab that is frozen, this one does not answer the request to let go.
  await old.evaluate(
    () =>
      new Promise<void>((resolve) => {
        const request = indexedDB.open("pagerlab", 1);
        Object.assign(window, { request });
        request.onsuccess = () => resolve();
      }),
  );
  await receive(page, "New page");
  await expect(notice(page, "An older PagerLab in another tab")).toContainText("Close that tab");
  await button(page, "Stop").click();
  await expectStatus(page, "Stopped");
  const received = await pageCount(page);
  await old.close();
  await expect(lines(page, "Harbour pilot")).toBeVisible();
  await expect(notice(page, "An older PagerLab")).toBeHidden();
  await expect.poll(() => sizes(page)).toEqual([8 + received, 1, 1]);
  await expect.poll(() => pageCount(page)).toBe(9 + received);
});

test("with the switch to keep nothing, nothing is stored in any tab", async ({ page, context }) => {
  await receive(page, "New page");
  const other = await context.newPage();
  await other.goto("#/live");
  await other.getByLabel("Don’t save history").check();
  await other.getByRole("button", { name: /^Delete \d+ pages? and 0 names$/ }).press("Enter");
  await expect(page.getByLabel("Don’t save history")).toBeChecked();
  await wholeLines(page, "New page").first().click();
  await page.getByLabel("Name for 8").fill("Porter");
  await expectMorePages(page);
  await expect.poll(() => sizes(page)).toEqual([0, 0, 0]);
  await page.reload();
  await expect(page.getByLabel("Don’t save history")).toBeChecked();
  await expect(page.locator(".page-count")).toHaveText("0 pages");
});

test("Clear asks first, and takes the names only when told to", async ({ page }) => {
  await storeVersion1(page, VERSION_1);
  await page.goto("#/live");
  await button(page, "Clear").click();
  await button(page, "Cancel").click();
  await expect(button(page, "Clear")).toBeFocused();
  await page.keyboard.press("Enter");
  await button(page, "Delete 9 pages").click();
  await expect.poll(() => sizes(page)).toEqual([0, 0, 1]);
  await expect(page.locator(".page-count")).toHaveText("0 pages");
  await button(page, "Clear").click();
  await button(page, "Delete pages and 1 name").click();
  await expect.poll(() => sizes(page)).toEqual([0, 0, 0]);
});

test("the first screen warns before the limit, and at it the oldest pages make room", async ({ page }) => {
  await storeVersion1(page, { pages: [{ ...VERSION_1.pages[0], text: "Old page #" }] }, { times: 28 });
  await page.evaluate(() => localStorage.setItem("pagerlab.limit", "30"));
  await page.goto("#/live");
  await expect(notice(page, "The log is nearly full")).toContainText("After 2 more pages");
  await expect(notice(page, "The log is nearly full")).toBeInViewport({ ratio: 1 });
  await page.goto("icon.svg");
  await receive(page, "New page");
  await expect.poll(async () => (await stored(page, "pages"))[0]?.text).toMatch(/^Old page [1-9]/);
  await expect(notice(page, "The log is full")).toBeVisible();
  await button(page, "Stop").click();
  await expectStatus(page, "Stopped");
  const pages = await stored(page, "pages");
  expect(pages.length).toBe(30);
  expect(pages.some(({ text }) => text === "New page")).toBe(true);

  await page.getByLabel("Limit of the log").selectOption("Up to 1,000,000 pages");
  await expect(notice(page, "The log is")).toBeHidden();
});

test("a lower limit asks before it deletes", async ({ page }) => {
  await storeVersion1(page, { pages: [{ ...VERSION_1.pages[0], text: "Old page #" }] }, { times: 10_003 });
  await page.goto("#/live");
  await page.getByLabel("Limit of the log").selectOption("Up to 10,000 pages");
  await button(page, "Delete 3 pages").click();
  await expect(page.locator(".page-count")).toHaveText("10,000 pages");
});

test("full storage is reported, reception goes on, and the pages are stored once there is room", async ({
  page,
  baseURL,
}) => {
  const devtools = await page.context().newCDPSession(page);
  const origin = new URL(String(baseURL)).origin;
  await devtools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await receive(page, "New page");
  await expect(notice(page, "storage is full")).toContainText("Reception goes on");
  await page.evaluate(() => scrollTo(0, 0));
  await expect(notice(page, "storage is full")).toBeInViewport();
  await expectMorePages(page);
  await button(page, "Stop").click();
  await expectStatus(page, "Stopped");

  await devtools.send("Storage.overrideQuotaForOrigin", { origin });
  await expect(notice(page, "storage is full")).toBeHidden();
  await expect.poll(async () => (await stored(page, "pages")).length).toBe(await pageCount(page));
});

test("refused storage is reported, and reception goes on", async ({ page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied for this document.", "SecurityError");
    };
    Object.defineProperties(window, { indexedDB: { get }, localStorage: { get } });
  });
  await receive(page, "New page");
  await expect(notice(page, "refuses to store the log")).toBeVisible();
  await expectMorePages(page);
});

test("a log from a later release is left alone", async ({ page }) => {
  await storeVersion1(page, VERSION_1, { version: 99 });
  await receive(page, "New page");
  await expect(notice(page, "from a newer PagerLab")).toBeVisible();
  expect(await stored(page, "pages")).toEqual(VERSION_1.pages);
});
