// What helps a newcomer to read any view: terms explained in place, plain forms, large type and paper.

import { button, decodedPage, field } from "../support/encode";
import { expect, expectAccessible, test } from "../support/fixtures";
import { activate } from "../support/keyboard";

test("a term is explained by pointer and by keyboard, in every view", async ({ page }) => {
  const definition = page.locator(".definition");
  for (const [view, word, says] of [
    ["encode", "Intact", "could be corrected"],
    ["decode", "SigMF", "file format"],
    ["live", "dongle", "USB"],
    ["learn/radio", "FM", "Frequency modulation"],
  ] as const) {
    await page.goto(`#/${view}`);
    const term = page.locator(".term").getByRole("button", { name: word }).first();
    await term.hover();
    await expect(definition).toContainText(says);
    await page.mouse.move(0, 0);
    await expect(definition).toHaveCount(0);

    await activate(term);
    await expect(definition).toBeInViewport({ ratio: 1 });
    await expect(term).toHaveAttribute("aria-expanded", "true");
    await page.keyboard.press("Escape");
    await expect(definition).toHaveCount(0);
  }
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true, viewport: { width: 360, height: 740 } });

  test("a tap opens a term within the screen, and a tap elsewhere closes it", async ({ page }) => {
    await page.goto("#/encode");
    await page.locator(".field > .term").getByRole("button", { name: "function" }).tap();
    await expect(page.locator(".definition")).toContainText("“Auto” picks");
    await expect(page.locator(".definition")).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);
    await page.getByRole("heading", { level: 1 }).tap();
    await expect(page.locator(".definition")).toHaveCount(0);
  });
});

test("signs that a page cannot carry are replaced in one press, and no others", async ({ page }) => {
  await page.goto("#/encode");
  const offer = page.getByRole("button", { name: "Use the plain form" });
  await field(page, "Message").fill("It’s “5–6”…\u00a0Zoë, Jürgen");
  await expect(button(page, "Play")).toBeDisabled();
  await field(page, "Character set").selectOption("de");
  await offer.click();
  await expect(field(page, "Message")).toHaveValue(`It's "5-6"... Zoe, Jürgen`);
  await expect(field(page, "Message")).toBeFocused();
  await expect(decodedPage(page)).toContainText("Jürgen");

  await field(page, "Message").fill("📟");
  await expect(page.getByRole("alert")).toBeVisible();
  await expect(offer).toHaveCount(0);
});

test("the dark theme prints dark on white, with no buttons", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("#/learn/bch");
  const prose = page.locator(".prose").first();
  await expect(prose).toHaveCSS("color", "rgb(233, 230, 222)");
  await page.emulateMedia({ media: "print" });
  await expect(prose).toHaveCSS("color", "rgb(27, 31, 36)");
  await expect(page.locator("html")).toHaveCSS("background-color", "rgb(255, 255, 255)");
  await expect(page.locator(".button").filter({ visible: true })).toHaveCount(0);
});

test("large type lasts from view to view, and fits a projector", async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto("#/learn/codeword");
  await button(page, "Large type").click();
  for (const view of ["encode", "decode", "live", "learn/bch"]) {
    await page.goto(`#/${view}`);
    await page.reload();
    await expect(page.getByRole("heading", { level: 1 })).toHaveCSS("font-size", "41.25px");
    expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBeLessThanOrEqual(1280);
  }
});
