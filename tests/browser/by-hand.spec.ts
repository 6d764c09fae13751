// The first minute, the running example, and the page that is worked by hand.

import type { Page } from "@playwright/test";
import { button, field } from "../support/encode";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { activate, type } from "../support/keyboard";
import { countBeeps } from "../support/speaker";

const step = (page: Page) => page.getByRole("region", { name: "The step" });

/** Capcode 1234567 and "Hello", whose words other encoders give as 4B5A1A25, 89A668A5 and CDFB0189. */
const ANSWERS = [
  ["154320", "7"],
  ["100101101011010000", "0 100101101011010000 11"],
  ["1001000", "1100101", "1101100", "1101111"],
  ["0001001", "1010011", "0011011", "1111011"],
  ["1 0001001 1010011 001101", "1 1 0011011 1111011"],
  ["5", "1 1 0011011 1111011 00000"],
  ["0100010010", "0001010010", "0011000100"],
  ["1", "1", "1"],
  ["4b5a1a25", "89A668A5", "0xCDFB0189"],
  ["14", "1", "7CD215D8"],
  ["15", "34"],
  ["10101010", "1,664"],
  ["HLLLLLHH", "1386"],
];

test("the first view leads to a pager that beeps only for its own number", async ({ page }) => {
  const beeps = await countBeeps(page);
  await page.goto("");
  await page.getByRole("link", { name: "Start here" }).click();
  const pager = page.getByRole("region", { name: "A pager" });
  await activate(button(page, "Call 555001").first());
  await expect(page.getByText("it sleeps on")).toBeVisible();
  await expect(pager).toContainText("z z z");
  expect(await beeps()).toBe(0);
  await activate(button(page, "Call 1234567").first());
  await expect(pager).toContainText(/Beep!.*Hello/);
  expect(await beeps()).toBe(1);
});

test("the reader's own page is carried through every lesson and into Encode", async ({ page }) => {
  await page.goto("#/learn/start");
  await field(page, "Your capcode").fill("4 006");
  await field(page, "Your message").fill("It’s Jürgen");
  await expect(page.getByRole("alert")).toContainText("The lessons use ASCII");
  await page.getByRole("button", { name: "Use the plain form" }).click();

  const text = { Message: "It's Juergen" };
  const capcode = { Capcode: "4006" };
  for (const shown of [
    text,
    capcode,
    capcode,
    text,
    capcode,
    { ...capcode, ...text },
    { ...capcode, ...text },
    text,
    text,
    text,
  ]) {
    const title = await page.getByRole("heading", { level: 1 }).innerText();
    await page.getByRole("link", { name: "Next: " }).click();
    await expect(page.getByRole("heading", { level: 1 })).not.toHaveText(title);
    for (const [name, value] of Object.entries(shown)) {
      await expect(page.getByRole("textbox", { name, exact: true })).toHaveValue(value);
    }
  }
  await page.getByRole("link", { name: "Encode", exact: true }).click();
  await expect(field(page, "Capcode")).toHaveValue("4006");
  await expect(field(page, "Message")).toHaveValue("It's Juergen");

  // What is typed in Encode is the reader's work, which a lesson does not replace.
  await field(page, "Message").fill("Mine");
  await page.getByRole("link", { name: "Learn", exact: true }).click();
  await page.getByRole("textbox", { name: "Message" }).fill("Another");
  await page.getByRole("link", { name: "Encode", exact: true }).click();
  await expect(field(page, "Message")).toHaveValue("Mine");
});

test("a page is practised by keyboard from start to end, and matches Encode word for word", async ({ page }) => {
  await page.goto("#/learn/by-hand?way=practice");
  await type(step(page).getByRole("textbox").first(), "154321");
  await page.keyboard.press("Enter");
  await expect(step(page).getByRole("alert")).toContainText("Round down");
  await expectAccessible(page);
  await page.keyboard.press("ControlOrMeta+A");

  let worked: string[] = [];
  for (const [index, answers] of ANSWERS.entries()) {
    await expect(step(page).getByRole("textbox")).toHaveCount(answers.length);
    await expect(page.locator(".hand-result")).toHaveCount(0);
    await step(page).getByRole("textbox").first().focus();
    for (const answer of answers) {
      await page.keyboard.insertText(answer);
      await page.keyboard.press("Enter");
    }
    await expect(page.locator(".hand-result")).toBeVisible();
    if (index === 10) worked = await page.locator(".hand-result .batch [data-kind]").allTextContents();
    if (index < ANSWERS.length - 1) await page.getByRole("button", { name: "Next step" }).press("Enter");
  }
  await expect(page.getByRole("link", { name: "Solved: A whole page by hand" })).toBeVisible();

  await page.getByRole("link", { name: "Compare with Encode" }).press("Enter");
  await page.getByLabel("Fold idle words").uncheck();
  expect(worked).toHaveLength(34);
  await expect(page.locator(".word-hex")).toHaveText(worked);
});

test("each step marks only what it adds", async ({ page }) => {
  for (const [number, added] of [
    [6, "00000"],
    [8, "111"],
    [11, "7A89C197".repeat(15)],
  ] as const) {
    await page.goto(`#/learn/by-hand?step=${number}`);
    await expect
      .poll(async () => (await page.locator(".hand-result [data-new]").allTextContents()).join(""))
      .toBe(added);
  }
});

test("the worksheet prints with every rule, and with its answers only when asked", async ({ page }) => {
  await page.goto("#/learn/by-hand?way=paper");
  await page.emulateMedia({ media: "print" });
  const sheet = page.getByRole("region", { name: "Worksheet" });
  await expect(sheet.getByRole("heading")).toHaveCount(13);
  await expect(sheet).toContainText(/1234567.*Hello.*H 1001000.*11101101001.*7CD215D8.*7A89C197.*start with 1/s);
  await expect(sheet).not.toContainText(/154320|0001001|4B5A1A25|1664/);
  await expect(page.getByRole("textbox")).toHaveCount(0);

  await page.emulateMedia({ media: "screen" });
  await page.getByLabel("With answers").check();
  await expect(sheet).toContainText(/154320.*0001001.*4B5A1A25.*1664/s);
  await expectFitsPhone(page);
  await expectAccessible(page);
});
