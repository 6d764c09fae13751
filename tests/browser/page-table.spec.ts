// The table that Decode and Live share, filled here from a stored log.

import type { Page } from "@playwright/test";
import LOG from "../fixtures/log-version-1.json" with { type: "json" };
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { button, downloaded, lines, storeVersion1 } from "../support/live";

const count = (page: Page) => page.locator(".page-count");
const detail = (page: Page) => page.getByRole("region", { name: "Selected page" });

test.describe("with a few pages", () => {
  test.beforeEach(async ({ page }) => {
    await storeVersion1(page, LOG);
    await page.goto("#/live");
    await expect(count(page)).toHaveText("9 pages");
  });

  test("search, filters and folding narrow it down", async ({ page }) => {
    for (const [search, found] of [
      ["GATE open", 3],
      ["1420999", 1],
      ["0000099", 1],
      ["pilot", 1],
      ["=1+1", 1],
      ["(?", 0],
    ] as const) {
      await page.getByLabel("Search pages").fill(search);
      await expect(count(page), search).toHaveText(`${found} of 9 pages`);
    }
    await button(page, "Show all pages").click();

    for (const [filter, choice, text] of [
      ["mode", "POCSAG 512", "555-0142"],
      ["carrier", "169.6500 MHz", "harbour"],
      ["kind", "Damaged only", "Boiler"],
      ["kind", "Named capcodes", "harbour"],
      ["kind", "Tones", "Tone only"],
    ] as const) {
      await page.getByLabel(`Filter by ${filter}`).selectOption({ label: choice });
      await expect(lines(page)).toHaveText([new RegExp(text)]);
      await page.getByLabel(`Filter by ${filter}`).selectOption({ index: 0 });
    }

    await expect(lines(page, "Gate 4")).toHaveCount(2);
    await page.getByLabel("Fold repeats").uncheck();
    await expect(lines(page, "Gate 4")).toHaveCount(3);
  });

  test("it works by keyboard, shows all of a page, and keeps a name", async ({ page }) => {
    await page.getByRole("grid", { name: "Pages" }).focus();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("ArrowDown");
    await expect(detail(page).locator(".lcd-text")).toHaveText("=1+1 <b>bold</b><ESC>[2J Größe");
    for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
    await expect(detail(page)).toContainText("This page is damaged");
    await expect(detail(page).getByTitle("3 characters lost")).toBeVisible();
    await page.keyboard.press("ArrowDown");
    await expect(detail(page)).toContainText("The clock runs 1.5 % fast");
    await expectAccessible(page);

    await page.keyboard.press("End");
    await detail(page).getByText("Read as digits instead").click();
    await expect(detail(page).getByText("78U 2-19")).toBeVisible();
    await page.getByLabel("Name for 1234567").pressSequentially("Gate keeper");
    await expect(lines(page, "Gate keeper")).toHaveCount(2);
    await expectFitsPhone(page);
    await page.emulateMedia({ colorScheme: "dark" });
    await expectAccessible(page);
    await page.getByRole("grid", { name: "Pages" }).press("Escape");
    await expect(detail(page)).toBeHidden();
    await page.reload();
    await page.getByLabel("Search pages").fill("keeper");
    await expect(count(page)).toHaveText("3 of 9 pages");
  });

  test("it exports what passes the filter, repeats too, with times and names", async ({ page }) => {
    const csv = await downloaded(page, "CSV");
    expect(csv.name).toBe("pagerlab-log.csv");
    expect(csv.bytes.toString().trim().split("\r\n")).toHaveLength(10);
    expect(csv.bytes.toString()).toContain(",'=1+1 <b>bold</b><ESC>[2J Größe,");

    const objects = (await downloaded(page, "JSON Lines")).bytes.toString().trim().split("\n");
    expect(JSON.parse(objects[3] ?? "")).toMatchObject({
      members: [1420059, 1420999],
      name: "Harbour pilot",
      received: "2026-01-01T12:10:10.000Z",
      frequency_hz: 169_650_020,
    });

    await page.getByLabel("Search pages").fill("gate");
    const multimon = (await downloaded(page, "multimon-ng")).bytes.toString();
    expect(multimon.match(/POCSAG1200: Address: 1234567 {2}Function: 3 {2}Alpha: {3}Gate 4 is open\n/g)).toHaveLength(
      3,
    );
  });
});

test("of 100,000 pages only those in sight are drawn, and each can be reached", async ({ page }) => {
  await page.addInitScript((sample) => {
    // Writing so many to the database would take most of a minute.
    const { get } = Object.getOwnPropertyDescriptor(IDBRequest.prototype, "result") as PropertyDescriptor;
    const pages = () => Array.from({ length: 100_000 }, (_, at) => ({ ...sample, text: `Page ${at}.` }));
    Object.defineProperty(IDBRequest.prototype, "result", {
      get() {
        return this.source?.name === "pages" ? pages() : get?.call(this);
      },
    });
  }, LOG.pages[0]);
  await page.goto("#/live");
  await expect(count(page)).toHaveText("100,000 pages");
  const grid = page.getByRole("grid", { name: "Pages" });

  for (const width of [1360, 360]) {
    await page.setViewportSize({ width, height: 800 });
    await grid.press("End");
    await grid.scrollIntoViewIfNeeded();
    await expect(lines(page, "Page 0.")).toBeInViewport({ ratio: 0.9 });
    await grid.evaluate((table) => table.scrollTo(0, table.scrollHeight / 2));
    await expect(lines(page, "Page 49998.")).toBeInViewport();
    expect(await lines(page).count()).toBeLessThan(30);
    await grid.press("Home");
    await expect(lines(page, "Page 99999.")).toBeInViewport({ ratio: 0.9 });
  }
  await page.getByLabel("Search pages").fill("31415.");
  await expect(lines(page)).toHaveText([/Page 31415\./]);
});
