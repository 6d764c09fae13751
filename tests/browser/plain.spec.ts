// Messages that report what happened, labels that are whole, and the manual.

import type { Page } from "@playwright/test";
import { button, field, unfold } from "../support/encode";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { lines } from "../support/live";
import { fileOf } from "../support/recordings";

const queued = (page: Page) => page.locator(".queue-text");

test("a list adds only what the queue lacks, after another alphabet or a fixed row", async ({ page }) => {
  await page.goto("#/encode");
  await button(page, "Add a list").click();
  await field(page, "Or load a CSV file").setInputFiles(
    fileOf("list.csv", "Name,Pager,Text\nA,8,Alarm\nB,9,Grüße\nC,ten,Köln\n"),
  );
  await button(page, "Add 1 good page").click();
  await unfold(page, "National letters");
  await field(page, "Character set").selectOption("de");
  await expect(page.getByText("The queue has 1 page of this list.")).toBeVisible();
  await button(page, "Add 1 good page").click();
  await field(page, "Paste rows").fill((await field(page, "Paste rows").inputValue()).replace("ten", "10"));
  await button(page, "Add 1 page").dblclick();
  await expect(queued(page)).toHaveText(["Alarm", "Grüße", "Köln"]);
  await expect(button(page, "Add 3 pages again")).toBeVisible();
});

test("a double click removes one page, and Undo brings back each in turn", async ({ page }) => {
  await page.goto('#/encode?text=A&more=[{"text":"B"},{"text":"C"},{"text":"D"}]');
  await button(page, "Remove page 1").dblclick();
  await expect(queued(page)).toHaveText(["B", "C", "D"]);
  await button(page, "Remove page 3").click();
  for (const _ of [1, 2]) await button(page, "Undo").click();
  await expect(queued(page)).toHaveText(["A", "B", "C", "D"]);
});

test("DAPNET's pages keep their bits in another character set, after a reload too", async ({ page }) => {
  await page.goto("#/encode");
  await unfold(page, "DAPNET pages");
  await page.getByText("News", { exact: true }).click();
  await field(page, "News item").fill("Zürich");
  await button(page, "Add to the queue").click();
  await expect(queued(page)).toHaveCount(2);
  const words = await page.locator(".word-hex").allInnerTexts();
  await expect(page).toHaveURL(/more=/);
  await page.reload();
  await unfold(page, "National letters");
  await field(page, "Character set").selectOption("de");
  await expect(queued(page).last()).toHaveText("Zürich");
  await expect(button(page, "Play")).toBeEnabled();
  expect(await page.locator(".word-hex").allInnerTexts()).toEqual(words);
});

test("the pager shows fill only when asked", async ({ page }) => {
  await page.goto("#/encode");
  await expect(page.locator(".lcd-text")).toHaveText("Hello, world");
  await field(page, "Show fill").check();
  await expect(page.locator(".lcd-text")).toHaveText("Hello, worldNULNUL");
});

/** Received text, names and the names of files may be of any length, and are in full where their page is selected. The list of carriers scrolls. */
function clippedLabels() {
  const pen = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
  const isClipped = (element: HTMLElement) => {
    const style = getComputedStyle(element);
    if (element instanceof HTMLSelectElement) {
      pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
      const room = element.clientWidth - Number.parseFloat(style.paddingLeft) - Number.parseFloat(style.paddingRight);
      return pen.measureText(element.selectedOptions[0]?.text ?? "").width > room + 1;
    }
    const hides = (overflow: string) => overflow === "hidden" || overflow === "clip";
    const isText = [...element.childNodes].some((node) => node instanceof Text || node.nodeName === "SPAN");
    const isOutside =
      element.getBoundingClientRect().right > innerWidth + 1 && element.matches("button, select, input, label");
    const isCut =
      (hides(style.overflowX) && element.scrollWidth > element.clientWidth + 1) ||
      (hides(style.overflowY) && element.scrollHeight > element.clientHeight + 3);
    return (
      isOutside ||
      (isText && isCut && element.clientWidth > 1) ||
      (element.matches(".field-name") && /[.…]$/.test(element.textContent))
    );
  };
  return [...document.querySelectorAll<HTMLElement>("#app *")]
    .filter(
      (element) =>
        element.checkVisibility() &&
        !element.closest(".page-text, .page-name, .queue-text, .page-capcode small, .visually-hidden, .live-stations"),
    )
    .filter(isClipped)
    .map((element) => `${element.localName}.${element.className}: ${element.textContent.slice(0, 40)}`);
}

test("no label is clipped on a phone, a tablet or a laptop, or in large type", async ({ page }) => {
  test.slow();
  const found = new Set<string>();
  for (const [route, ready] of [
    ["encode", ".word[data-word]"],
    ["encode?mode=flex3200/4&radio=hackrf&word=2", ".radio-console"],
    ["decode?example=band", ".word[data-word]"],
    ["capcodes", "h1"],
    ["learn", "h1"],
    ["learn/check", ".word[data-word]"],
    ["manual/decode", "h2"],
    ["live", ".live-choices"],
    ["live", ".page-detail"],
  ] as const) {
    await page.goto(`#/${route}`);
    if (ready === ".page-detail") {
      await button(page, "Run the demo").click();
      await lines(page).first().click();
    }
    await page.locator(ready).first().waitFor();
    for (const [width, isLarge] of [[360], [768], [1366], [1366, true]] as const) {
      await page.setViewportSize({ width, height: 768 });
      if (isLarge) await button(page, "Large type").click();
      await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
      for (const label of await page.evaluate(clippedLabels))
        found.add(`${route} at ${width}${isLarge ? ", large" : ""}: ${label}`);
      if (isLarge) await button(page, "Large type").click();
    }
  }
  expect([...found]).toEqual([]);
});

test("a panel leads to its part of the manual, which tells of the command line", async ({ page }) => {
  await page.goto("#/decode?example=scanner");
  await page.getByRole("region", { name: "Signal" }).getByRole("link", { name: "The manual" }).click();
  await expect(page.getByRole("heading", { name: "The signal" })).toBeInViewport();
  await expectAccessible(page);
  await page.getByRole("navigation", { name: "Views" }).getByRole("link", { name: "Manual" }).click();
  await page.getByRole("link", { name: "command line" }).click();
  await expect(page.locator(".manual-text")).toContainText("pagerlab decode");
  await expectFitsPhone(page);
});
