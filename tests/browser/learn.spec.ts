import type { Page } from "@playwright/test";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";

const LESSONS = ["radio", "codeword", "capcode", "text", "bch", "flex", "interleaving", "groups", "channel"];

/** Within the site, `goto` returns while the page before is still shown. */
async function visit(page: Page, name: string) {
  const heading = page.getByRole("heading", { level: 1 });
  const [before = ""] = await heading.allTextContents();
  await page.goto(`#/learn/${name}`);
  await expect(heading).not.toHaveText(before);
}

test("the burst can be dragged along the air", async ({ page }) => {
  await page.goto("#/learn/interleaving");
  const strip = page.getByRole("region", { name: "POCSAG: word by word" }).getByRole("img");
  await strip.hover({ position: { x: 20, y: 10 } });
  await page.mouse.down();
  await strip.hover({ position: { x: ((await strip.boundingBox())?.width ?? 0) * (144 / 256), y: 10 } });
  await page.mouse.up();
  await expect(page).toHaveURL(/start=1(39|40)/);
});

test("a word's keys and a frame's boxes leave none over on a line of its own", async ({ page }) => {
  const perLine = (boxes: Element[]) =>
    [...Map.groupBy(boxes, (box) => box.getBoundingClientRect().top).values()].map((line) => line.length);
  for (const width of [1024, 1200, 1360]) {
    await page.setViewportSize({ width, height: 800 });
    await page.goto("#/learn/bch");
    await expect.poll(() => page.getByRole("toolbar").first().getByRole("button").evaluateAll(perLine)).toEqual([32]);
  }
  await page.goto("#/learn/groups");
  for (const [width, lines] of [
    [1200, [88]],
    [768, [44, 44]],
    [360, [22, 22, 22, 22]],
  ] as const) {
    await page.setViewportSize({ width, height: 800 });
    await expect.poll(() => page.locator(".timeline-frame").first().locator("i").evaluateAll(perLine)).toEqual(lines);
  }
});

test("on a phone, a challenge's bits stand in reading order", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const lesson of ["codeword", "capcode", "text", "bch"]) {
    await visit(page, lesson);
    await expect(page.getByRole("link", { name: "Lesson" }).first()).toBeVisible();
    const order = () =>
      page.locator(".challenge .bit-cells > *").evaluateAll((cells) =>
        cells
          .map((cell, bit) => ({ bit, box: cell.getBoundingClientRect() }))
          .sort((a, b) => a.box.top - b.box.top || a.box.left - b.box.left)
          .map(({ bit }) => bit),
      );
    await expect.poll(order, lesson).toEqual([...Array(32).keys()]);
  }
});

test("what a slider changes is in sight together with it", async ({ page }) => {
  for (const viewport of [
    { width: 1280, height: 720 },
    { width: 390, height: 844 },
  ]) {
    await page.setViewportSize(viewport);
    for (const [lesson, label, pagers] of [
      ["interleaving", "Its length", 2],
      ["channel", "Signal over noise", 1],
    ] as const) {
      await page.goto(`#/learn/${lesson}`);
      await expect(page.locator(".lcd")).toHaveCount(pagers);
      await page.getByLabel(label).evaluate((slider) => slider.scrollIntoView());
      for (const pager of await page.locator(".lcd").all()) await expect(pager).toBeInViewport({ ratio: 0.99 });
    }
  }
});

test("pointing at a letter lights it in both of its words", async ({ page }) => {
  await page.goto("#/learn/text?text=Hello+there");
  await page.locator("button.letter").nth(5).hover();
  await expect(page.locator("[data-lit] .bit-cells")).toHaveText(["00000", "10"]);
});

test("with reduced motion, nothing that would move does", async ({ page }) => {
  const moving = () =>
    page.evaluate(() =>
      [...document.querySelectorAll("*")].flatMap((element) =>
        [null, "::before", "::after"].flatMap((part) => {
          const { transitionDuration, animationName, scrollBehavior } = getComputedStyle(element, part);
          const still = transitionDuration === "0s" && animationName === "none" && scrollBehavior === "auto";
          return still ? [] : [`${element.tagName}.${element.className}${part ?? ""}`];
        }),
      ),
    );
  await page.goto("#/learn/radio");
  await expect.poll(moving).not.toEqual([]);
  await page.emulateMedia({ reducedMotion: "reduce" });
  for (const name of ["paste", ...LESSONS, "doctor"]) {
    await visit(page, name);
    expect(await moving(), name).toEqual([]);
  }
});

test("a link restores a lesson, and a solved challenge is remembered", async ({ page }) => {
  await page.goto("#/learn/capcode");
  await page.getByLabel("Capcode", { exact: true }).fill("1234567");
  await page.getByLabel("The pager’s capcode").fill("205");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/capcode=1234567$/);
  await page.reload();
  await expect(page.locator(".readings dd")).toHaveText(["4B5A1A25", "Frame 7"]);
  await expect(page.getByRole("link", { name: "Solved: The missing three bits" })).toBeVisible();
  await page.getByRole("link", { name: "Next: Text and digits" }).press("Enter");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Text and digits");
  await expect(page.getByRole("main")).toBeFocused();
});

test("no nonsense in a link breaks a lesson", async ({ page }) => {
  const names = "text digits capcode function bits step start length pagers mode signal seed shift errors flips word";
  for (const value of ["", "%F0%9F%93%9F", "-1e9", "8+9+99999999", "2029568", "%03", "9".repeat(99)]) {
    for (const [index, lesson] of LESSONS.entries()) {
      await page.goto(`#/learn/${lesson}?${names.replace(/\w+/g, `$&=${value}`).replaceAll(" ", "&")}`);
      await expect(page.getByRole("article"), `${lesson} with ${value}`).toContainText(`Lesson ${index + 1} of`);
    }
    for (const name of ["start", "by-hand"]) {
      await page.goto(`#/learn/${name}?${names.replace(/\w+/g, `$&=${value}`).replaceAll(" ", "&")}`);
      await expect(page.locator(name === "start" ? ".pagers" : ".hand-result"), `${name} with ${value}`).toBeVisible();
    }
  }
});

for (const [colorScheme, onPhone] of [
  ["light", false],
  ["dark", true],
] as const) {
  test(`every page is accessible in ${colorScheme}, ${onPhone ? "at 360 px" : "wide"}`, async ({ page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    for (const name of ["", "start", ...LESSONS, "by-hand?step=7", "class", "paste", "glossary", "doctor"]) {
      await visit(page, name);
      if (onPhone) await expectFitsPhone(page);
      await expectAccessible(page);
    }
  });
}
