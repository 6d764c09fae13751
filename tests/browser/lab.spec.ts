// What a lecturer takes out of the page, and hands to a class.

import type { Page } from "@playwright/test";
import { unzipSync } from "fflate";
import { COURSE } from "../../www/src/views/learn/course";
import { button, download, field, unfold } from "../support/encode";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { activate } from "../support/keyboard";
import { choose, fileOf } from "../support/recordings";
import { multimon } from "../support/speaker";

async function linkOf(page: Page, nth = 0) {
  await page.getByRole("button", { name: "Copy link" }).nth(nth).click();
  return page
    .getByRole("textbox", { name: /^Link to/ })
    .nth(nth)
    .inputValue();
}

test("sheets, key and recordings agree, and a student's link marks without telling", async ({ page, browser }) => {
  await page.addInitScript(() => Object.assign(window, { print: () => {} }));
  await page.goto("#/learn/exercises?seed=77&students=3");
  await expect(page.locator(".exercise-sheet")).toHaveCount(3);
  const sheets = await page.locator(".exercise-sheet").allTextContents();
  expect(new Set(sheets.map((text) => text.split("1. Encode")[1])).size).toBe(3);
  await expect(page.locator(".exercise-key")).toHaveCount(0);
  await expectAccessible(page);
  await activate(button(page, "Print the key"));
  await expect(page.locator(".exercise-key tbody tr")).toHaveCount(3);
  const cells = await page.locator(".exercise-key tbody tr").nth(1).locator("td").allTextContents();
  const key = cells.map((cell) => cell.split(", "));
  const files = unzipSync((await download(page, "Download the recordings")).bytes);
  expect(Object.keys(files)).toHaveLength(4);

  const student = await (await browser.newContext()).newPage();
  await student.goto(
    Buffer.from(files["links.txt"] ?? [])
      .toString()
      .split("\n")[1]
      ?.split("\t")[1] ?? "",
  );
  await expect(student.getByRole("heading", { level: 1 })).toHaveText("Sheet 2 of class 77");
  for (const answer of key.flat().filter((answer) => answer.length > 5 && !/^[01]+$/.test(answer))) {
    await expect(student.locator("main")).not.toContainText(answer);
  }
  for (const [task, answers] of key.entries()) {
    const form = student.getByRole("form", { name: `Your answers to ${task + 1}` });
    for (const [index, answer] of answers.entries()) await form.getByRole("textbox").nth(index).fill(answer);
    await student.keyboard.press("Enter");
  }
  await student.reload();
  await expect(student.locator("form [role=status]")).toHaveText(
    key.map(({ length }) => `${length} of ${length} right`),
  );
  await student.getByRole("textbox").first().fill("9");
  await expect(student.locator("form [role=status]").first()).toHaveText("2 of 3 right");
  await expectAccessible(student);
  await expectFitsPhone(student);

  await page.goto("#/decode");
  await choose(page, fileOf("sheet.wav", files["class-77-sheet-02.wav"] ?? ""));
  await expect(page.getByRole("grid", { name: "Pages" })).toContainText(key[3]?.[0] ?? "?");
});

test("every link of Learn gives a new user the same page, and no answer", async ({ page, browser }) => {
  test.slow();
  const newUser = await browser.newContext();
  const shown = (page: Page) =>
    page.locator("main").evaluate((main) => ({
      title: main.querySelector("h1")?.textContent,
      words: [...main.querySelectorAll("[role=option], .lcd-text")].map((part) => part.textContent),
      fields: [...main.querySelectorAll<HTMLInputElement>(":is(input, textarea, select):not([readonly])")].map(
        ({ value }) => value,
      ),
    }));
  await page.goto("#/learn/start");
  await field(page, "Your capcode").fill("4006");
  for (const path of [...COURSE.map(({ name }) => name), "check", "check?example=wrong-parity", "curve"]) {
    await page.goto(`#/learn/${path}`);
    await expect(page.getByRole("button", { name: "Copy link" }).first()).toBeVisible();
    const unanswered = await shown(page);
    for (const answer of await page.locator(".challenge, .hand-questions").getByRole("textbox").all()) {
      await answer.fill("31415");
    }
    for (let nth = 0; nth < (await page.getByRole("button", { name: "Copy link" }).count()); nth++) {
      const link = await linkOf(page, nth);
      expect(link).not.toMatch(/31415|key=|answer/);
      const other = await newUser.newPage();
      await other.goto(link);
      await expect.poll(() => shown(other), { message: link }).toEqual(unanswered);
      await other.close();
    }
  }
});

test("words and pictures can be taken out, and a figure embedded", async ({ page }) => {
  await page.goto("#/encode?capcode=8&text=Hello");
  await activate(button(page, "Words and pictures"));
  await page.getByText("C array").click();
  const words = (await download(page, "Save words")).bytes.toString();
  expect(words).toMatch(/0x7CD215D8.*0x00003B49/s);
  for (const picture of ["Word", "Batch", "Waveform"]) {
    await page.locator(".export").getByText(picture, { exact: true }).click();
    expect((await download(page, "Save SVG")).bytes.toString()).toMatch(/^<svg.*<text/s);
    expect((await download(page, "Save PNG")).bytes.readUInt32BE(16)).toBeGreaterThan(1500);
  }
  await expectAccessible(page);

  await linkOf(page);
  const frame = await field(page, "To embed its figure in your own site").inputValue();
  await page.goto(frame.match(/src="(.*?)"/)?.[1]?.replaceAll("&amp;", "&") ?? "");
  await expect(page.getByRole("option", { name: "00003B49" })).toBeVisible();
  await expect(page.getByRole("navigation")).toHaveCount(0);
  await expect(field(page, "Message")).toBeHidden();

  await page.goto("#/learn/check");
  await field(page, "Words in hex or binary").fill(words);
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText("No mistake");
  await field(page, "Capcode").fill("8");
  await field(page, "Message").fill("Hellp");
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText("Message word 2 is CDFB0189");
  await button(page, "Wrong parity").click();
  await button(page, "Back to my words").click();
  await expect(field(page, "Words in hex or binary")).toHaveValue(words);
});

test("a test signal is the same for one seed, and as weak as was asked", async ({ page }) => {
  await page.goto("#/encode?signal=cable");
  await unfold(page, "Test signal");
  const saved = async (ebn0: string) => {
    await page.getByLabel(/^Eb\/N0/).fill(ebn0);
    return (await download(page, "Save test signal")).bytes;
  };
  const strong = await saved("25");
  expect(multimon(strong, "POCSAG1200").join()).toContain("Hello, world");
  expect(multimon(await saved("0"), "POCSAG1200").join()).not.toContain("Hello, world");
  expect((await saved("25")).equals(strong)).toBe(true);
});

test("the curve fills in, and its uncoded points lie on the textbook's", async ({ page }) => {
  await page.goto("#/learn/curve");
  await expect(page.getByText(/Measur(ing|ed): (?!0\.[01])/)).toBeVisible({ timeout: 60_000 });
  const rows = (await download(page, "Save CSV")).bytes.toString().split("\n");
  const uncoded = rows
    .map((row) => row.split(","))
    .filter(([series, , , errors]) => series === "uncoded" && Number(errors) > 100);
  expect(uncoded.length).toBeGreaterThan(2);
  for (const [, db, bits, errors] of uncoded) {
    const due = (Number(bits) * Math.exp(-(10 ** (Number(db) / 10)) / 2)) / 2;
    expect(Math.abs(Number(errors) - due)).toBeLessThan(4 * Math.sqrt(due) + 0.1 * due);
  }
  await expectAccessible(page);
  await expectFitsPhone(page);
});

test("a challenge can be drawn afresh, and Right goes when the answer changes", async ({ page }) => {
  await page.goto("#/learn/capcode?answer=205");
  const challenge = page.locator(".challenge");
  await button(page, "Check").click();
  await expect(challenge.locator(".notice-title")).toHaveText("Right");
  await challenge.getByRole("textbox").fill("206");
  await expect(challenge.locator(".notice-title")).toHaveCount(0);
  const task = await challenge.locator(".prose").first().innerText();
  await activate(button(page, "Another one"));
  await expect(challenge.locator(".prose").first()).not.toHaveText(task);
});

test("a term is explained in a browser that has no popovers", async ({ page }) => {
  await page.addInitScript(() =>
    Object.assign(HTMLElement.prototype, { showPopover: undefined, hidePopover: undefined }),
  );
  await page.goto("#/encode");
  await page.locator(".term button").first().click();
  await expect(page.locator(".definition")).toBeVisible();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Encode");
});
