// What each view was opened for is in sight without scrolling, on a small laptop and on a phone.

import type { Locator } from "@playwright/test";
import { word } from "../support/encode";
import { expect, test } from "../support/fixtures";
import { button, lines } from "../support/live";

async function expectOnFirstScreen(result: Locator) {
  await expect(result).toBeVisible();
  await result.page().evaluate(() => scrollTo(0, 0));
  await expect(result).toBeInViewport({ ratio: 0.99 });
}

for (const [device, viewport, hasTouch] of [
  ["laptop", { width: 1280, height: 720 }, false],
  ["phone", { width: 390, height: 844 }, true],
] as const) {
  test.describe(`on a ${device}`, () => {
    test.use({ viewport, hasTouch });

    test("Encode shows its first words, and explains the bit that is touched", async ({ page }) => {
      await page.goto("");
      const address = word(page, "4B5A1A25");
      for (const part of [
        page.getByLabel("Message", { exact: true }),
        page.getByRole("link", { name: "Start here" }),
        page.getByText(/to flip it/).filter({ visible: true }),
        address,
        address.getByText("4B5A1A25"),
      ]) {
        await expectOnFirstScreen(part);
      }
      await expect(page.getByText("Syndrome")).toBeHidden();

      const spot = { position: { x: 60, y: 8 } };
      await (hasTouch ? address.locator(".bits").tap(spot) : address.locator(".bits").hover(spot));
      const note = page.locator(hasTouch ? ".inspector-readout" : ".field-note.shown");
      await expect(note).toContainText("The capcode without its last three bits");
      await expectOnFirstScreen(note);
    });

    test("Decode shows the first page of a linked example", async ({ page }) => {
      await page.goto("#/decode?example=scanner");
      await expect(page.locator(".recording-state")).toHaveText("4 pages");
      await expectOnFirstScreen(lines(page).first());
    });

    test("Live's demo shows its first page, and gives its carrier one name", async ({ page }) => {
      await page.goto("#/live");
      await button(page, "Run the demo").click();
      await expectOnFirstScreen(lines(page).first());
      await expect(page.getByRole("img", { name: "Waterfall" })).toBeInViewport({ ratio: 0.99 });

      await expect.poll(() => lines(page).count()).toBeGreaterThan(2);
      await button(page, "Stop").click();
      const named = page.locator(".live-station-frequency, .page-filters option, .page-frequency");
      const names = new Set((await named.allTextContents()).join(" ").match(/4[34]\d\.\d{4}/g));
      // The demo's carriers are at least 62 kHz apart, so two names closer than that are for one carrier.
      const sorted = [...names].map(Number).sort();
      const gaps = sorted.slice(1).map((mhz, index) => mhz - (sorted[index] ?? 0));
      expect(gaps.length).toBeGreaterThan(1);
      expect(Math.min(...gaps), sorted.join()).toBeGreaterThan(0.05);
    });
  });
}
