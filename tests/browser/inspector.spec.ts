import type { Page } from "@playwright/test";
import type { Transmission } from "#core";
import { inspectorAddress, textTo, transmissionOf } from "../support/codec";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { reach } from "../support/keyboard";

/** Capcode 8 is in frame 0, so the words are sync, address, two of text, and idle. */
const hello = () => transmissionOf("pocsag1200", textTo(8, "Hello"));

const list = (page: Page) => page.getByRole("listbox", { name: "Codewords" });
const line = (page: Page, name: string | RegExp) => list(page).getByRole("option", { name });
const detail = (page: Page) => page.getByRole("region", { name: "Selected word" });
const display = (page: Page) => page.getByRole("region", { name: "Decoded page" });
const bit = (page: Page, number: number) => detail(page).getByRole("button", { name: `Bit ${number},` });
const air = (page: Page) => page.getByRole("slider", { name: "Bits on air" });
const picture = (page: Page) =>
  air(page)
    .locator("canvas")
    .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

async function open(page: Page, transmission: Transmission, more = "") {
  await page.goto(inspectorAddress(transmission) + more);
  await expect(detail(page)).toBeVisible();
}

test("it opens on the page's address word, with the idle words folded", async ({ page }) => {
  await open(page, hello());
  await expect(detail(page)).toContainText("Address word00003B49");
  await expect(list(page).getByRole("option")).toHaveCount(5);
  await expect(line(page, "Idle × 13")).toContainText("Frames 1–7");
  await page.getByRole("checkbox", { name: "Fold idle words" }).uncheck();
  await expect(list(page).getByRole("option")).toHaveCount(17);
});

test("a character that is split over two words lights up at every level", async ({ page }) => {
  await open(page, hello());
  await page.evaluate(() => document.fonts.ready);
  const before = await picture(page);
  await display(page).getByRole("option").nth(2).hover();

  const outlines = list(page).locator(".bits > i");
  await expect(outlines).toHaveCount(2);
  await expect(outlines.first()).toHaveAttribute("style", /--start: ?15; ?--length: ?6/);
  await expect(outlines.last()).toHaveAttribute("style", /--start: ?1; ?--length: ?1/);
  await expect(detail(page).locator(".bit.lit")).toHaveText([..."001101"]);
  await expect(detail(page).getByText("Code 108 is 1101100")).toBeVisible();
  expect(await picture(page)).not.toBe(before);

  await page.mouse.move(0, 0);
  await expect(detail(page)).toContainText("Address word");
});

test("one and two flips are corrected, three lose the word, and undoing mends it", async ({ page }) => {
  await open(page, hello(), "&word=2");
  await expect(detail(page).locator(".syndrome")).toHaveText("0000000000");

  // The last check bit is the polynomial 1, which is its own remainder.
  await bit(page, 31).click();
  await expect(detail(page).locator(".syndrome")).toHaveText("0000000001");
  await expect(display(page)).toContainText("1 bit corrected");
  await bit(page, 5).click();
  await expect(display(page)).toContainText("2 bits corrected");
  await expect(display(page)).toContainText("Hello");
  await expect(detail(page).getByRole("button", { name: /^Bit (5|31),.*corrected$/ })).toHaveCount(2);

  await bit(page, 9).click();
  await expect(line(page, /Lost$/)).toHaveCount(1);
  await expect(display(page)).toContainText("Damaged");
  await expect(display(page)).toContainText("\uFFFD");

  await page.getByRole("button", { name: "Undo 3 flips" }).click();
  await expect(display(page)).toContainText("Intact");
});

test("a click in the list or on air flips the bit under the pointer", async ({ page }) => {
  await open(page, hello());
  const bits = line(page, "Capcode 8").locator(".bits");
  const width = (await bits.boundingBox())?.width ?? 0;
  await bits.click({ position: { x: (width * 19.5) / 32, y: 8 } });
  await expect(detail(page).getByRole("button", { pressed: true })).toHaveAccessibleName(
    "Bit 20, Function: 0, corrected",
  );

  await air(page).hover({ position: { x: 500, y: 124 } });
  const pointed = await detail(page).locator(".bit.cursor").getAttribute("data-number");
  await air(page).click({ position: { x: 500, y: 124 } });
  await expect(page.getByRole("button", { name: "Undo 2 flips" })).toBeVisible();
  await expect(bit(page, Number(pointed))).toHaveAttribute("aria-pressed", "true");
});

test("every level works by keyboard alone", async ({ page }) => {
  await open(page, hello());
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.getByRole("button", { name: "Zoom in" }).focus();
  await press("Tab", "Home");
  await expect(detail(page)).toContainText("576 alternating bits");
  await press("PageDown", "ArrowRight");
  await expect(air(page)).toHaveAttribute("aria-valuenow", "577");
  await expect(detail(page)).toContainText("Sync word");

  await reach(display(page).getByRole("listbox"));
  await press("ArrowRight", "ArrowRight");
  await expect(detail(page).getByText("Code 101 is")).toBeVisible();
  await expect(air(page)).toHaveAttribute("aria-valuenow", String(576 + 2 * 32 + 8));

  await reach(list(page));
  await press("ArrowUp", "ArrowLeft", "Space");
  await expect(line(page, /Corrected ?Capcode 8/)).toHaveAttribute("aria-selected", "true");
  await expect(page.locator("p[aria-live]")).toContainText("Bit 8 is 1. The word is corrected. Address.");

  await press("Tab", "Tab", "Tab", "End", "Enter");
  await expect(bit(page, 32)).toBeFocused();
  await expect(display(page)).toContainText("2 bits corrected");
});

test("bits are numbered either way, and FLEX's lowest bit comes first", async ({ page }) => {
  await open(page, hello());
  await page.getByRole("radio", { name: "31 to 0" }).check();
  await expect(bit(page, 31)).toHaveAccessibleName("Bit 31, Flag: 0");
  await detail(page).getByText("Fields and linked words").click();
  await expect(detail(page).getByRole("button", { name: "Address" }).last()).toContainText("30–13");
  await open(page, transmissionOf("flex1600/2", textTo(8, "Hello")));
  await expect(page.getByRole("radio", { name: "0 to 31" })).toBeChecked();
});

test("the address holds the selection and the flips, and shrugs off nonsense", async ({ page, context }) => {
  await open(page, hello(), "&word=9999&bit=x&flips=2.77_junk_9999.1");
  await expect(detail(page)).toContainText("Address word");
  await expect(page.getByRole("button", { name: /^Undo/ })).toHaveCount(0);

  await line(page, "Message").first().locator(".word-label").click();
  await bit(page, 4).click();
  await expect(page).toHaveURL(/word=2&flips=2\.3&bit=3$/);
  const other = await context.newPage();
  await other.goto(page.url());
  await expect(bit(other, 4)).toHaveAttribute("aria-pressed", "true");
  await expect(display(other)).toContainText("1 bit corrected");
});

test("a link that was cut short says so", async ({ page }) => {
  await page.goto(inspectorAddress(hello()).slice(0, -20));
  await expect(page.getByRole("alert")).toContainText("This link holds no whole transmission");
  await page.goto(inspectorAddress({ protocol: "pocsag" } as Transmission));
  await expect(page.getByRole("alert")).toContainText("This link holds no whole transmission");
});

test("a FLEX address leads to its vector and its message, and neighbours on air are in different words", async ({
  page,
}) => {
  await open(page, transmissionOf("flex1600/2", textTo(1234567, "Hello")));
  await expect(line(page, "Capcode 1234567")).toHaveAttribute("aria-selected", "true");
  await expect(list(page).locator(".word-arrow")).toHaveCount(2);
  await detail(page).getByText("Fields and linked words").click();
  await detail(page)
    .getByRole("button", { name: /^Vector/ })
    .click();
  await detail(page).getByRole("button", { name: "Message header" }).click();
  await expect(line(page, "Message header")).toHaveAttribute("aria-selected", "true");

  const start = Number(await air(page).getAttribute("aria-valuenow"));
  await air(page).press("ArrowRight");
  await expect(line(page, "“He”")).toHaveAttribute("aria-selected", "true");
  await bit(page, 2).click();
  await expect(air(page)).toHaveAttribute("aria-valuenow", String(start + 1 + 8));
});

test("a long transmission can be read to its end, and its pages turned", async ({ page }) => {
  const pages = Array.from({ length: 60 }, (_, number) => textTo(8000 + number, `Page number ${number} of many`));
  await open(page, transmissionOf("pocsag2400", ...pages));
  await expect(line(page, "Capcode 8059")).toHaveCount(0);
  await list(page).evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(list(page).getByRole("group").last().getByRole("option").last()).toBeInViewport();
  await page.getByRole("button", { name: "Previous page" }).click();
  await expect(display(page)).toContainText("Page 60 of 60");
});

test("a long list draws only what is in sight, and the keys reach the rest", async ({ page }) => {
  await open(page, transmissionOf("flex6400/4", textTo(8, "Hello")));
  await page.getByRole("checkbox", { name: "Fold idle words" }).uncheck();
  await list(page).press("End");
  const selected = list(page).getByRole("option", { selected: true });
  await expect(selected).toHaveAttribute("data-word", "352");
  await expect(selected).toHaveAttribute("aria-posinset", "88");
  await expect(list(page).locator("[data-word='345']")).toBeInViewport();
  expect(await list(page).getByRole("option").count()).toBeLessThan(44);
});

test("the receiver's doubt of each bit is shown", async ({ page }) => {
  const transmission = hello();
  const word = transmission.protocol === "pocsag" ? transmission.words[1] : undefined;
  if (word) word.certainty = Array.from({ length: 32 }, (_, bit) => (bit === 4 ? 51 : 255));
  await open(page, transmission, "&word=1&bit=4");
  await expect(list(page).locator(".doubt")).toHaveCount(1);
  await expect(detail(page).getByText("certainty of this bit: 51 of 255")).toBeVisible();
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true, viewport: { width: 360, height: 740 } });

  test("the first tap selects a small bit, and the second flips it", async ({ page }) => {
    await open(page, hello());
    const tap = () =>
      line(page, "Message")
        .first()
        .locator(".bits")
        .tap({ position: { x: 50, y: 8 } });
    await tap();
    await expect(detail(page)).toContainText("Message word");
    await expect(page.getByRole("button", { name: /^Undo/ })).toHaveCount(0);
    await tap();
    await expect(display(page)).toContainText("1 bit corrected");
  });
});

for (const [colorScheme, mode] of [
  ["light", "pocsag512"],
  ["dark", "flex6400/4"],
  ["light", "flex1600/2"],
  ["dark", "pocsag512"],
] as const) {
  test(`${mode} in the ${colorScheme} theme is accessible and fits a phone`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await open(page, transmissionOf(mode, textTo(8, "Hello")), "&flips=1.3");
    await expectAccessible(page);
    await expectFitsPhone(page);
  });
}

test("a received transmission goes into a link only when asked", async ({ page, context }) => {
  await page.goto("#/decode");
  await page.getByRole("button", { name: "Weak signal" }).click();
  await expect(display(page)).toContainText("a lot of noise");
  await bit(page, 4).click();
  await expect(page).toHaveURL(/#\/decode\?example=weak$/);

  await page.getByRole("button", { name: "Copy link" }).click();
  const other = await context.newPage();
  await other.goto(await page.getByRole("textbox", { name: "Link to this transmission" }).inputValue());
  await expect(display(other)).toContainText("a lot of noise");
  await expect(bit(other, 4)).toHaveAttribute("aria-pressed", "true");
});
