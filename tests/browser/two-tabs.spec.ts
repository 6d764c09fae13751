// The database is the one truth for all tabs. Each test ends by reading it.

import type { Page } from "@playwright/test";
import { importList } from "../support/capcodes";
import { expect, test } from "../support/fixtures";
import {
  button,
  downloaded,
  expectMorePages,
  expectStatus,
  lines,
  notice,
  pageCount,
  receive,
  stored,
} from "../support/live";

async function secondTab(page: Page, address: string) {
  const other = await page.context().newPage();
  await other.goto(address);
  return other;
}

test("one tab sees, exports and clears what another receives, with its alert and its signal", async ({ page }) => {
  const other = await secondTab(page, "#/capcodes");
  await importList(other, "capcode,name,action\n8,Porter,alert");
  await other.goto("#/live");
  await receive(page, "Private words");
  await expect(lines(other, "Private words").first()).toBeVisible();
  await expect(notice(other, /\d alert/)).toContainText("Private words");
  await expectMorePages(other);
  await button(page, "Stop").click();
  await expectStatus(page, "Stopped");
  await expect(button(page, /^Save the last/)).toBeEnabled();

  const pages = await pageCount(page);
  await expect.poll(async () => (await stored(other, "pages")).length).toBe(pages);
  expect((await downloaded(other, "JSON Lines")).bytes.toString().trim().split("\n")).toHaveLength(pages);
  await button(other, "Clear").click();
  await expect(other.getByText(`Your last export held ${pages} pages.`)).toBeVisible();
  await button(other, `Delete ${pages} pages`).click();

  for (const tab of [page, other]) {
    await expect(tab.locator(".page-count")).toHaveText("0 pages");
    await expect(tab.getByText("Private words")).toHaveCount(0);
  }
  await expect(button(page, /^Save the last/)).toBeDisabled();
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain("Private words");
  expect(await stored(page, "pages")).toEqual([]);
  expect(await stored(page, "entries")).toHaveLength(1);
});

test("a draft and an Undo in one tab keep what another has changed", async ({ page }) => {
  const other = await secondTab(page, "#/capcodes");
  await importList(page, "capcode,name\n8,Porter\n9,Warden\n10,Cook");
  await lines(page, "Porter").click();
  await page.getByLabel("Name", { exact: true }).fill("Night porter");
  await lines(page, "Warden").click();
  await expect(lines(page, "Porter")).toContainText("Not saved");

  await lines(other, "Porter").click();
  await other.getByRole("radio", { name: "Hide" }).check();
  await button(other, "Save").click();
  await expect(lines(page, "Porter")).toContainText("Hide");
  await button(page, "Undo").click();
  await expect(notice(page, "Undone in part")).toContainText("left alone: 1 entry");

  await lines(page, "Porter").click();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Night porter");
  await button(page, "Save").click();
  await expect(lines(other)).toHaveText(["8Night porterHide"]);
  await expect.poll(() => stored(page, "entries")).toMatchObject([{ name: "Night porter", action: "hide" }]);
});
