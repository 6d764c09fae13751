// Text or digits, alphabets and meanings, as the table, the inspector and Encode show them.

import type { Locator, Page } from "@playwright/test";
import { type Charset, encode, type Message, pagesOf } from "#receiver";
import LOG from "../fixtures/log-version-1.json" with { type: "json" };
import { textTo, transmissionOf } from "../support/codec";
import { decodedPage, field, unfold } from "../support/encode";
import { expect, expectAccessible, test } from "../support/fixtures";
import { button, chooseCharset, downloaded, lines, storeVersion1 } from "../support/live";
import { choose, fileOf, signalOf } from "../support/recordings";

const digitsTo = (capcode: number, text: string): Message => ({
  capcodes: [capcode],
  content: { kind: "numeric", text },
});
const line = (page: Page, capcode: number) =>
  lines(page).filter({ has: page.locator(".page-capcode", { hasText: new RegExp(`^${capcode}\\b`) }) });
const textOf = (page: Page, capcode: number) => line(page, capcode).locator(".page-text");
const alphabet = (page: Page, name: RegExp) =>
  page.getByRole("group", { name: "Alphabet" }).getByRole("radio", { name });

async function decode(page: Page, ...messages: Message[]) {
  await page.goto("#/decode");
  const signal = signalOf(
    transmissionOf("pocsag2400", ...messages),
    { signal: "cable", rate: 22_050 },
    { container: "wav" },
  );
  await choose(page, fileOf("pages.wav", signal));
  await expect(page.locator(".page-count")).toHaveText(`${messages.length} pages`);
}

/** Where on the screen a part of the element's text starts. */
function leftOf(element: Locator, part: string) {
  return element.evaluate((root, part) => {
    const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    for (let node = texts.nextNode(); node; node = texts.nextNode()) {
      const start = node.textContent?.indexOf(part) ?? -1;
      if (start < 0) continue;
      const range = new Range();
      range.setStart(node, start);
      range.setEnd(node, start + 1);
      return range.getBoundingClientRect().left;
    }
    throw new Error(`${part} is not shown`);
  }, part);
}

test("Hebrew is picked by its preview for one capcode, and runs right to left beside digits", async ({ page }) => {
  await decode(page, textTo(800, "ylem 12"), textTo(800, "ylem 12"), textTo(810, "ylem"), digitsTo(820, "555-0100"));
  await line(page, 800).click();
  await unfold(page, "Alphabet and reading");
  await alphabet(page, /^Hebrew\s*שלום 12$/).click();
  await expect(textOf(page, 800)).toHaveText("×2שלום 12");
  await expect(textOf(page, 810)).toHaveText("ylem");
  await expect(textOf(page, 820)).toHaveText("555-0100");
  // The badge stays at the left. The number follows the word, so it stands left of it, and reads left to right.
  const lefts = await Promise.all(["×", "12", "ם", "ש"].map((part) => leftOf(textOf(page, 800), part)));
  expect(lefts).toEqual(lefts.toSorted((a, b) => a - b));
  await expect(decodedPage(page).getByRole("option").first()).toHaveText("ש");
  await expectAccessible(page);

  await button(page, "Forget 800: Hebrew").click();
  await expect(textOf(page, 800)).toHaveText("×2ylem 12");
});

test("Chinese is sent, linked to its bits, and read", async ({ page }) => {
  await page.goto(`#/encode?charset=zh&capcode=8&text=${encodeURIComponent("A1你們")}`);
  await expect(page.getByText(/"們" \(U\+5011\) is not in the Chinese .* character 4/)).toBeVisible();
  await page.goto(`#/encode?charset=zh&capcode=8&text=${encodeURIComponent("A1你好B")}`);
  await decodedPage(page).getByRole("option", { name: "你" }).click();
  // An independent encoder has this word for the text.
  await expect(page.getByRole("option", { name: "9C11C5DD", selected: true })).toBeVisible();
  const file = await downloaded(page, "Download");

  await page.goto("#/decode");
  await choose(page, fileOf("chinese.wav", file.bytes));
  await chooseCharset(page, { label: "Chinese (one source only)" });
  await expect(textOf(page, 8)).toHaveText("A1你好B");
});

test("a Skyper item is explained among plain pages, and a close call shows both readings", async ({ page }) => {
  const close = { ...textTo(830, "Hi"), function: 0 };
  await decode(page, textTo(4520, "$#Ofu!upojhiu"), textTo(810, "Plain page"), close);
  await expect(textOf(page, 4520)).toHaveText(/^\$#Ofu!upojhiu\s*DAPNET\s*News in rubric 5, slot 3: Net tonight$/);
  await expect(textOf(page, 810)).toHaveText("Plain page");
  await expect(textOf(page, 830)).toHaveText(/^8 430\s*Text or digits\?\s*or\s*Hi$/);

  await line(page, 830).click();
  await unfold(page, "Alphabet and reading");
  await page.getByRole("radio", { name: "Text", exact: true }).check();
  await expect(textOf(page, 830)).toHaveText("Hi");
  await expect(decodedPage(page).getByRole("option")).toHaveText(["H", "i"]);

  await page.getByLabel("Search pages").fill("tonight");
  await expect(lines(page)).toHaveText([/4520/]);
});

test("a stored page changes its set, by a table of the user's own too, and loses nothing", async ({ page }) => {
  const stored = (capcode: number, mode: "pocsag1200" | "flex1600/2", text: string, charset: Charset) => {
    const [heard] = pagesOf(encode(mode, [textTo(capcode, text)], { charset }), "ascii");
    const content = { mode, capcode, text: heard?.text, otherReading: heard?.other_reading ?? null };
    return { ...LOG.pages[0], ...content };
  };
  const pages = [stored(800, "pocsag1200", "ДЛЯ СЕБЯ", "ru-philips"), stored(810, "flex1600/2", "МОЯ", "ru-philips")];
  await storeVersion1(page, { ...LOG, pages, demoPages: [] });
  await page.goto("#/live");
  // In ASCII the last letter of each is DEL, which is padding.
  await expect(textOf(page, 810)).toHaveText("ln");

  await line(page, 800).click();
  await unfold(page, "Alphabet and reading");
  await page.getByRole("radio", { name: "All", exact: true }).check();
  await alphabet(page, /^Chinese/).click();
  await alphabet(page, /Philips\s*ДЛЯ СЕБЯ$/).click();
  await page.reload();
  await expect(textOf(page, 800)).toHaveText("ДЛЯ СЕБЯ");
  await expect(textOf(page, 810)).toHaveText("МОЯ");
  await page.getByLabel("Search pages").fill("MOя");
  await expect(lines(page)).toHaveText([/810/]);

  await line(page, 810).click();
  await unfold(page, "Alphabet and reading");
  const table = page.getByLabel("Load a table of your own");
  await table.setInputFiles(fileOf("faulty.txt", "6C Λ\n9E Ν"));
  await expect(page.getByRole("alert")).toContainText("Line 2");
  await page.getByLabel("Search pages").fill("");
  await table.setInputFiles(fileOf("greek.txt", "6C Λ\n6E Ξ\n7F Ω"));
  await expect(textOf(page, 810)).toHaveText("ΛΞΩ");
  await page.reload();
  await expect(textOf(page, 810)).toHaveText("ΛΞΩ");
  await expect(textOf(page, 800)).toHaveText("ДЛЯ СЕБЯ");
});

test("Encode sends by a table of the user's own, and offers DAPNET's pages", async ({ page }) => {
  await page.goto("#/encode");
  await unfold(page, "DAPNET pages");
  await page.getByRole("radio", { name: "News" }).check();
  await field(page, "Rubric number").fill("96");
  await field(page, "News item").fill("Hello");
  await button(page, "Add to the queue").click();
  await expect(page.getByText("There is no rubric 96")).toBeVisible();
  await field(page, "Rubric number").fill("5");
  await button(page, "Add to the queue").click();
  await expect(page.getByRole("region", { name: "Queue" }).getByRole("listitem")).toHaveText([
    /4520 \$!Ifmmp/,
    /1005 Hello/,
  ]);

  await page.goto(`#/encode?text=${encodeURIComponent("ΓΔ")}`);
  await page.getByLabel("Load a table of your own").setInputFiles(fileOf("greek.txt", "61 Γ\n62 Δ"));
  await expect(decodedPage(page).getByRole("option")).toHaveText(["Γ", "Δ"]);
  await expect(page).toHaveURL(/table=/);
  await page.reload();
  await expect(decodedPage(page).getByRole("option")).toHaveText(["Γ", "Δ"]);
});
