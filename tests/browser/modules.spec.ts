// The table of pages works with a small module of its own. The receiver's would cost an idle tab about 20 MB.

import { readdirSync, readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import VERSION_2 from "../fixtures/log-version-2.json" with { type: "json" };
import { expect, test } from "../support/fixtures";
import { button, chooseCharset, downloaded, lines, notice, storeVersion2 } from "../support/live";

/** A pattern for the address of a module, whose file in the site is named by its content. */
function addressOf(module: "reader" | "receiver") {
  const built = readFileSync(`www/generated/${module}/pagerlab_bg.wasm`);
  const name = readdirSync("www/dist/assets").find((name) => readFileSync(`www/dist/assets/${name}`).equals(built));
  expect(name).toBeDefined();
  return `**/${name}`;
}

async function openLog(page: Page) {
  const news = { ...VERSION_2.pages[0], capcode: 4520, text: "$#Ifmmp", otherReading: null };
  const brackets = { ...VERSION_2.pages[0], capcode: 77, text: "Gr|~e", otherReading: null };
  await storeVersion2(page, { ...VERSION_2, pages: [...VERSION_2.pages, news, brackets] });
  await page.goto("#/live");
}

test("a stored log is named, explained, read, searched and exported without the receiver", async ({ page }) => {
  let requests = 0;
  await page.route(addressOf("receiver"), (route) => {
    requests++;
    return route.abort();
  });
  await openLog(page);
  await expect(lines(page, "Gate 4")).toContainText("Fire - Hill");
  await expect(lines(page, "4520")).toContainText("News in rubric 5, slot 3: Hello");
  await chooseCharset(page, "de");
  await expect(lines(page, "Größe")).toBeVisible();

  await page.getByLabel("Search pages").fill("hill");
  await expect(lines(page)).toHaveCount(1);
  expect((await downloaded(page, "CSV")).bytes.toString()).toMatch(/Gate 4 is open.*Fire - Hill/);
  expect(requests).toBe(0);
});

test("if the table's module does not load, the page says what is off, and one click tries again", async ({ page }) => {
  await page.route(addressOf("reader"), (route) => route.abort());
  await openLog(page);
  const warning = notice(page, "Pages are shown as they were received");
  await expect(warning).toBeVisible();
  await expect(lines(page, "Gate 4")).toBeVisible();

  await page.unrouteAll();
  await button(page, "Try again").click();
  await expect(warning).toBeHidden();
  await expect(lines(page, "Gate 4")).toContainText("Fire - Hill");
  await expect(lines(page, "4520")).toContainText("Hello");
});
