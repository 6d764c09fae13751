// Links that are made on a wide screen and opened on a phone.

import type { Page } from "@playwright/test";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

const bit = (page: Page, number: number) => page.getByRole("button", { name: `Bit ${number},` });
const copied = (page: Page) => page.locator(".notice", { hasText: "The link is copied" });

async function passOn(page: Page) {
  await page.getByRole("button", { name: "Copy link" }).click();
  await expect(copied(page)).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const phone = await page.context().newPage();
  await phone.setViewportSize({ width: 360, height: 740 });
  await phone.goto(link);
  return phone;
}

test("a composed page with a flipped bit opens at its bits", async ({ page }) => {
  await page.goto("#/encode?text=Class+7b");
  await bit(page, 5).click();
  const phone = await passOn(page);
  await expect(phone.getByText("1 bit corrected", { exact: true })).toBeInViewport();
  await expect(phone.getByLabel("Message", { exact: true })).toHaveValue("Class 7b");
  await expect(bit(phone, 5)).toHaveAttribute("aria-pressed", "true");
  await expectAccessible(phone);

  await bit(page, 6).click();
  await expect(copied(page)).toHaveCount(0);
});

test("a composed page with no flip opens at its form", async ({ page }) => {
  await page.goto("#/encode?text=Class+7b");
  const phone = await passOn(page);
  await expect(phone.getByText("Intact", { exact: true })).toBeVisible();
  await expect(phone.getByRole("heading", { level: 1 })).toBeInViewport();
});

test("one word keeps its flipped bit", async ({ page }) => {
  await page.goto("#/word/4B5A1A25");
  await bit(page, 5).click();
  await expect((await passOn(page)).locator(".detail-head code")).toHaveText("435A1A25");
});

test("one of Decode's examples has a link, for as long as it is open", async ({ page, context }) => {
  await page.goto("#/decode");
  await page.getByRole("button", { name: "FLEX group call" }).click();
  await page.getByRole("button", { name: "Link to example" }).click();
  await expect(copied(page)).toBeVisible();
  const other = await context.newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(other.getByRole("grid", { name: "Pages" })).toContainText("120999");

  await other.getByRole("button", { name: "Clear" }).click();
  await expect(other).toHaveURL(/#\/decode$/);
});

test("a lesson's link holds the reader's page but no answer, and an older link with one still opens", async ({
  page,
}) => {
  await page.goto("#/learn/start");
  await page.getByLabel("Your capcode").fill("4006");
  await page.getByLabel("Your message").fill("Hi");
  for (const [solved, link] of [
    ["capcode?answer=205", "capcode?capcode=4006&text=Hi"],
    ["radio?shift=27&swap=on", "radio?capcode=4006&text=Hi"],
    ["interleaving?length=16&start=9", "interleaving?capcode=4006&text=Hi&start=9"],
  ] as const) {
    await page.goto(`#/learn/${solved}`);
    await page.getByRole("button", { name: "Check" }).click();
    await expect(page.locator(".challenge .notice-title")).toHaveText("Right");
    await page.getByRole("button", { name: "Copy link" }).click();
    expect((await page.getByLabel("Link to this view").inputValue()).split("#/learn/")[1]).toBe(link);
  }
});

test("a lesson keeps what was typed", async ({ page }) => {
  await page.goto("#/learn/capcode");
  await page.getByLabel("Capcode", { exact: true }).fill("21");
  await expect((await passOn(page)).getByLabel("Capcode", { exact: true })).toHaveValue("21");
  await expectFitsPhone(page);
});
