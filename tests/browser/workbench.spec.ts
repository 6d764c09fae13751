// Decode with recordings that do not simply give their pages.

import type { Page } from "@playwright/test";
import { flip, type Transmission } from "#receiver";
import { textTo, transmissionOf } from "../support/codec";
import { button, download, field } from "../support/encode";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { activate, reach } from "../support/keyboard";
import { lines, notice } from "../support/live";
import { choose, fileOf, signalOf } from "../support/recordings";
import { asWav, heard, multimon, tapSpeaker } from "../support/speaker";

const RATE = 24_000;
const WORD = (32 * RATE) / 1200;
const TEXT = "Engine 7 to 12 Alder Lane, smoke seen";
const PAUSE = Array<number>(RATE / 2).fill(0);

const scope = (page: Page) => page.getByRole("img", { name: /^The (waveform|spectrogram) of/ });
const sent = (text = TEXT) => transmissionOf("pocsag1200", textTo(800, text));

/** Plain levels. Word `n` starts at `WORD * (18 + n)`, after the preamble. */
function levelsOf(transmission: Transmission) {
  const words = "words" in transmission ? transmission.words.map(({ received }) => received) : [];
  const bits = [...Array(18).fill(0xaaaaaaaa), ...words].map((word) => word.toString(2).padStart(32, "0")).join("");
  return [...bits].flatMap((bit) => Array<number>(WORD / 32).fill(bit === "1" ? -0.3 : 0.3));
}

function hiss(length: number, size: number) {
  let seed = length;
  return Array.from({ length }, () => {
    seed = (seed * 48271) % 0x7fffffff;
    return size * (2 * (seed / 0x7fffffff) - 1);
  });
}

const withNoiseAt = (word: number, levels = levelsOf(sent())) =>
  levels.toSpliced(WORD * (18 + word), WORD, ...hiss(WORD, 0.9));
const withoutSync = () =>
  levelsOf(
    flip(
      sent(),
      [0, 3, 5, 8, 9, 13, 14, 17, 20, 22, 25, 27, 30].map((bit) => ({ word: 0, bit })),
    ),
  );
const open = (page: Page, parts: number[][], rate = RATE) =>
  choose(page, fileOf("air.wav", asWav([PAUSE, ...parts.flatMap((part) => [part, PAUSE])].flat(), rate)));

test("a chosen page stands on the first screen, and the noise that cost a word is drawn over that word", async ({
  page,
}) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto("#/decode");
  await open(page, [withNoiseAt(5)]);
  await expect(page.locator(".recording-state")).toHaveText(/0 intact pages\s+1 damaged/);
  await lines(page).click();
  await expect(page.locator(".lcd-text")).toHaveText([/^Engine 7.*smoke seen$/]);
  for (const part of [scope(page), page.locator(".lcd"), page.getByRole("option", { name: /Capcode 800/ })]) {
    await expect(part).toBeInViewport({ ratio: 1 });
  }

  await page.locator(".characters .lost").nth(1).click();
  /** For each column of the scope, whether the trace goes beyond the levels' reach of a third. */
  const noisyTimes = () =>
    scope(page).evaluate((canvas: HTMLCanvasElement) => {
      const [from = 0, to = 0] = [...(canvas.ariaLabel ?? "").matchAll(/0:(\d\d\.\d+)/g)].map(([, seconds]) =>
        Number(seconds),
      );
      const { data = [] } = canvas.getContext("2d")?.getImageData(0, canvas.height * 0.3, canvas.width, 1) ?? {};
      const columns = Array.from({ length: canvas.width }, (_, x) => x).filter(
        (x) => (data[4 * x + 1] ?? 0) - (data[4 * x] ?? 0) > 40,
      );
      return [
        to - from,
        ...[columns[0], columns.at(-1)].map((x = Number.NaN) => from + ((to - from) * x) / canvas.width),
      ];
    });
  await expect.poll(async () => (await noisyTimes())[0]).toBeLessThan(0.1);
  await expect(page.locator(".recording-scope")).toHaveAttribute("aria-busy", "false");
  const [, first = 0, last = 0] = await noisyTimes();
  // The scope's name gives its times to a hundredth of a second.
  expect(Math.abs(first - (0.5 + (23 * WORD) / RATE))).toBeLessThan(0.007);
  expect(Math.abs(last - (0.5 + (24 * WORD) / RATE))).toBeLessThan(0.007);
  await expect(page.locator(".word[aria-selected=true]")).toHaveAttribute("data-word", "5");
  await expectAccessible(page);
  await expectFitsPhone(page);
});

test("failed transmissions are counted and explained, and one is read anyway, once", async ({ page }) => {
  await page.goto("#/decode");
  const weak = withoutSync();
  const noise = hiss(weak.length, 0.9);
  await open(page, [levelsOf(sent("Good")), withoutSync(), weak.map((level, at) => level / 3 + (noise[at] ?? 0))]);
  await expect(page.locator(".recording-state")).toHaveText(/1 intact page\s+2 failed/);
  await expect(page.locator(".recording [data-tone=success]")).toHaveCount(0);
  await button(page, "Too weak").click();
  await button(page, "Read it anyway").click();
  await expect(page.getByRole("alert")).toContainText("No valid words of POCSAG 1200");
  for (const _ of [1, 2]) {
    await activate(button(page, "No sync word"));
    await activate(button(page, "Read it anyway"));
    await expect(page.getByRole("region", { name: "Selected page" })).toContainText("were guessed");
    await expect(lines(page)).toHaveText([/Good/, new RegExp(`800.*Damaged${TEXT}.*Guessed`)]);
    await expect(page.getByRole("region", { name: "Decoded page" })).toContainText("Damaged");
  }
  await expectAccessible(page);
});

test("a wrong rate in a header is overruled in one press, and a file that was cut short says so", async ({ page }) => {
  await page.goto("#/decode");
  await open(page, [levelsOf(sent())], 22_050);
  await expect(notice(page, "gave no page")).toContainText("Another speed");
  await button(page, "Decode it at 24 kHz").click();
  await expect(lines(page)).toContainText([TEXT]);
  await expect(page.locator(".recording")).toContainText("24 kHz, as you set it");
  await choose(page, fileOf("cut.wav", signalOf(sent(), { rate: RATE }, { container: "wav" }).subarray(0, 30_000)));
  await expect(notice(page, "though its header promises")).toBeVisible();
});

test("a selection is heard, and saved with just its pages", async ({ page }) => {
  await tapSpeaker(page);
  await page.goto("#/decode");
  await open(
    page,
    ["One", "Two", "Three"].map((text) => levelsOf(sent(text))),
  );
  await expect(lines(page)).toHaveCount(3);
  const { x = 0, y = 0, width = 0, height = 0 } = (await scope(page).boundingBox()) ?? {};
  await page.mouse.move(x + 0.35 * width, y + height - 8);
  await page.mouse.down();
  await page.mouse.move(x + 0.65 * width, y + height - 8, { steps: 3 });
  await page.mouse.up();
  expect(multimon((await download(page, "Save selection")).bytes, "POCSAG1200")).toEqual([
    expect.stringContaining("Two"),
  ]);

  await button(page, "Listen").click();
  await expect(page.locator(".scope-playhead")).toBeVisible();
  await expect(button(page, "Listen")).toBeVisible();
  const { rate, channels } = await heard(page);
  expect(multimon(asWav(channels[0] ?? [], rate), "POCSAG1200")).toEqual([expect.stringContaining("Two")]);

  await reach(scope(page));
  for (const key of ["+", "ArrowRight", "ArrowRight", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await expect(button(page, /^Selection: 0:02\.\d\d to 0:04\.\d\d$/)).toBeVisible();
});

test("one carrier of a band is saved alone, at its own frequency", async ({ page }) => {
  await page.goto("#/decode?example=band");
  await lines(page, "439.9875").first().click();
  const text = await page.locator(".lcd-text").innerText();
  await button(page, /^Selection/).click();
  await field(page, "Save as").selectOption("sigmf");
  const { name, bytes } = await download(page, "Save selection");
  await button(page, "Clear").click();
  await choose(page, fileOf(name, bytes));
  await expect(page.locator(".recording")).toHaveAttribute("data-status", "done");
  await expect(lines(page)).toContainText([/439\.987[456]/]);
  await expect(lines(page)).toHaveText([new RegExp(text.slice(0, 10))]);
});

test("a repeat fills a gap, and a page that is fixed by hand is kept as edited", async ({ page }) => {
  await page.goto("#/decode");
  const spoiled = flip(
    sent("Gate 4"),
    [1, 2, 3].map((bit) => ({ word: 2, bit })),
  );
  await open(page, [withNoiseAt(4), withNoiseAt(9), levelsOf(spoiled)]);
  await expect(lines(page).nth(1)).toHaveText(new RegExp(`Damaged${TEXT}Joined with a repeat`));

  await lines(page).nth(2).click();
  await page.locator(".word[data-word='2'] .word-label").click();
  await page.getByRole("button", { name: /^Bit 2,/ }).click();
  await button(page, "Keep the edited page").click();
  await expect(lines(page).nth(3)).toHaveText(/Gate 4Edited/);
  await expect(button(page, "Keep the edited page")).toHaveCount(0);

  await page.getByRole("searchbox").fill("air.wav");
  await expect(lines(page)).toHaveCount(0);
  await page.getByRole("searchbox").fill("Gate");
  expect((await download(page, "JSON Lines")).bytes.toString()).toMatch(/"Gate 4".*flipped by hand/);
  await expect(notice(page, "has only 1 of 4 pages")).toBeVisible();
  await button(page, "Clear").click();
  await open(page, [levelsOf(sent())]);
  await expect(lines(page)).toContainText([TEXT]);
});

test("Live draws a page's signal as it was received, and says so once that is only redrawn", async ({ page }) => {
  await page.goto("#/live");
  await button(page, "Run the demo").click();
  await lines(page).first().click();
  await expect(page.getByRole("img", { name: "The waveform as received" })).toBeVisible();
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.goto(await page.getByRole("textbox", { name: "Link to this transmission" }).inputValue());
  await expect(page.getByRole("img", { name: "The waveform, redrawn," })).toBeVisible();
});
