// The table that Decode and Live share, filled here from a stored log.

import type { Page } from "@playwright/test";
import LOG from "../fixtures/log-version-1.json" with { type: "json" };
import { textTo, transmissionOf } from "../support/codec";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { button, downloaded, lines, storeVersion1 } from "../support/live";
import { choose, fileOf, signalOf } from "../support/recordings";

const count = (page: Page) => page.locator(".page-count");
const detail = (page: Page) => page.getByRole("region", { name: "Selected page" });

test.describe("with a few pages", () => {
  test.beforeEach(async ({ page }) => {
    await storeVersion1(page, LOG);
    await page.goto("#/live");
    await expect(count(page)).toHaveText("9 pages");
  });

  test("each control narrows it down", async ({ page }) => {
    await page.getByLabel("Search pages").fill("GATE open");
    await expect(count(page)).toHaveText("3 of 9 pages");
    await expect(lines(page)).toHaveCount(2);
    await page.getByLabel("Fold repeats").uncheck();
    await expect(lines(page)).toHaveCount(3);
    await page.getByLabel("Search pages").fill("(?");
    await button(page, "Show all pages").click();

    for (const [filter, choice, text] of [
      ["mode", "POCSAG 512", "555-0142"],
      ["carrier", "169.6500 MHz", "harbour"],
      ["kind", "Tones", "Tone only"],
    ] as const) {
      await page.getByLabel(`Filter by ${filter}`).selectOption({ label: choice });
      await expect(lines(page)).toHaveText([new RegExp(text)]);
      await page.getByLabel(`Filter by ${filter}`).selectOption({ index: 0 });
    }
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
  await page.addInitScript(() => {
    // Decoding so many would take minutes, so the one page that the Worker reports is copied.
    const { get } = Object.getOwnPropertyDescriptor(MessageEvent.prototype, "data") as PropertyDescriptor;
    Object.defineProperty(MessageEvent.prototype, "data", {
      get() {
        const data = get?.call(this);
        const [one, more] = data?.value?.pages ?? [];
        const copy = (_: unknown, at: number) => ({ ...one, page: { ...one.page, text: `Page ${at}.` } });
        if (one && !more) data.value.pages = Array.from({ length: 100_000 }, copy);
        return data;
      },
    });
  });
  await page.goto("#/decode");
  await choose(page, fileOf("one.wav", signalOf(transmissionOf("pocsag1200", textTo(8, "One")), {}, {})));
  await expect(count(page)).toHaveText("100,000 pages");
  const grid = page.getByRole("grid", { name: "Pages" });

  for (const width of [1360, 360]) {
    await page.setViewportSize({ width, height: 800 });
    await grid.press("End");
    await grid.scrollIntoViewIfNeeded();
    await expect(lines(page, "Page 99999.")).toBeInViewport({ ratio: 0.9 });
    await grid.evaluate((table) => table.scrollTo(0, table.scrollHeight / 2));
    await expect(lines(page, "Page 50000.")).toBeInViewport();
    expect(await lines(page).count()).toBeLessThan(30);
    await grid.press("Home");
    await expect(lines(page, "Page 0.")).toBeInViewport({ ratio: 0.9 });
  }
  await page.getByLabel("Search pages").fill("31415.");
  await expect(lines(page)).toHaveText([/Page 31415\./]);
});

test("a long log is shown in parts, and searched and exported whole", async ({ page }) => {
  await storeVersion1(page, { pages: [{ ...LOG.pages[0], text: "Page #." }] }, { times: 4500 });
  await page.goto("#/live");
  await expect(count(page)).toHaveText("4,500 pages");
  const parts = page.getByRole("navigation", { name: "Parts of the log" });
  for (const [name, top] of [
    ["Older", 3999],
    ["Oldest", 499],
    ["Newest", 4499],
  ] as const) {
    await expect(parts).toContainText("Showing 500 pages");
    await button(page, name).click();
    await expect(lines(page).first()).toContainText(`Page ${top}.`);
  }
  expect((await downloaded(page, "multimon-ng")).bytes.toString().match(/Page \d+\./g)).toHaveLength(4500);
  await expectFitsPhone(page);
  await page.getByLabel("Search pages").fill("1234570");
  await expect(lines(page)).toHaveText([/Page 3\./]);
  await expect(count(page)).toHaveText("1 of 4,500 pages");
});
