import type { Page } from "@playwright/test";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";

const LESSONS = ["radio", "codeword", "capcode", "text", "bch", "flex", "interleaving", "groups", "channel"];

const challenge = (page: Page) => page.getByRole("form", { name: "Challenge" });
const panel = (page: Page, name: string) => page.getByRole("region", { name });
const picture = (page: Page) => page.locator(".lesson canvas").first();
const pixels = (page: Page) => picture(page).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

async function expectVerdict(page: Page, verdict: "Right" | "Not yet", says: string) {
  await challenge(page).getByRole("button", { name: "Check" }).press("Enter");
  await expect(challenge(page).locator(".notice-title")).toHaveText(verdict);
  await expect(challenge(page).locator(".notice")).toContainText(says);
}

test("radio: the wave follows the bits, and the sync word is found upside down", async ({ page }) => {
  await page.goto("#/learn/radio");
  await page.getByLabel("Message", { exact: true }).and(page.getByRole("textbox")).fill("A");
  await expect(picture(page)).toHaveAccessibleName(/^The bits 11000001/);
  await page.getByRole("radio", { name: "Sync word" }).check();
  await expect(picture(page)).toHaveAccessibleName(/^The bits 01111100/);
  const levels = await pixels(page);
  await page.getByRole("radio", { name: "Two tones" }).check();
  await expect.poll(() => pixels(page)).not.toBe(levels);
  await page.getByRole("button", { name: "Listen" }).click();
  await page.getByRole("button", { name: "Stop" }).waitFor();

  await expectVerdict(page, "Not yet", "of 32 bits agree");
  await page.getByLabel("Wait for").fill("27");
  await expectVerdict(page, "Not yet", "Every single bit is wrong");
  await page.getByLabel("Swap 1 and 0").check();
  await expectVerdict(page, "Right", "32 of 32");
  await expect(challenge(page)).toContainText("In step at last");
});

test("codeword: the word follows the form, and one is built by keyboard", async ({ page }) => {
  await page.goto("#/learn/codeword");
  await page.getByLabel("Capcode", { exact: true }).fill("8");
  await expect(page.locator(".inspector")).toContainText("00003B49");
  await page.getByLabel("Capcode", { exact: true }).fill("9999999");
  await expect(page.getByRole("alert")).toContainText("too large");

  const press = (name: string) =>
    challenge(page)
      .getByRole("button", { name: `${name}: 0` })
      .press("Space");
  await expectVerdict(page, "Not yet", "The address is 0, and should be 13");
  for (const bit of [15, 16, 18]) await press(`Address, bit ${bit} of 18`);
  await press("Function, bit 1 of 2");
  await expectVerdict(page, "Not yet", "Only the parity is wrong");
  await press("Parity");
  await expectVerdict(page, "Right", "bit for bit");
});

test("capcode: from 8 to 15 the word stays while its frame moves", async ({ page }) => {
  await page.goto("#/learn/capcode");
  const readings = page.locator(".readings dd");
  for (let frame = 0; frame < 8; frame++) {
    await page.getByRole("button", { name: "One more" }).click();
    await expect(readings).toHaveText(["00003B49", `Frame ${frame}`]);
  }
  await page.getByRole("button", { name: "One more" }).click();
  await expect(readings).toHaveText([/^(?!00003B49)/, "Frame 0"]);

  await page.getByLabel("The pager’s capcode").fill("200");
  await expectVerdict(page, "Not yet", "the right word, in the wrong frame");
  await page.getByLabel("The pager’s capcode").fill("205");
  await expectVerdict(page, "Right", "in frame 5");
});

test("text: high bit first gives valid words and unreadable text", async ({ page }) => {
  await page.goto("#/learn/text");
  const figure = panel(page, "From characters to words");
  await expect(figure.locator(".letter[data-kind]").first()).toHaveText("H10010000001001");
  await expect(figure.locator(".lcd-text")).toHaveText("Hello");
  await figure.locator("button.letter").nth(2).focus();
  await expect(figure.locator("[data-lit] .bit-cells")).toHaveText(["001101", "1"]);
  await page.getByLabel("Send high bit first").check();
  await expect(figure.locator(".lcd-text")).toHaveText("<HT>S<ESC><ESC>{");
  await expect(figure.getByText("Valid", { exact: true })).toHaveCount(2);
  await expect(figure.locator(".notice")).toContainText("High bit first");

  await page.getByLabel("The number").fill("41739");
  await expectVerdict(page, "Not yet", "digit 4");
  await page.getByLabel("The number").fill("41729");
  await expectVerdict(page, "Right", "this very word");
});

test("bch: the division, three errors, soft decisions, and a fooled decoder", async ({ page }) => {
  await page.goto("#/learn/bch?capcode=8&step=0");
  await page.getByRole("button", { name: "Next step" }).click();
  await expect(panel(page, "The long division")).toContainText("The remainder, 0110100100, is the BCH field");

  const soft = panel(page, "Hard against soft");
  await expect(soft.locator(".badge")).toHaveText(["Gives up", "Repairs it"]);
  await page.getByLabel("How clearly they arrive").fill("100");
  await expect(soft.locator(".badge")).toHaveText(["Gives up", "Gives up"]);

  const inspector = page.locator(".inspector");
  for (const [bit, verdict] of [
    [2, "One wrong bit"],
    [3, "Two wrong bits"],
    [5, "the word is lost"],
  ] as const) {
    await inspector.getByRole("button", { name: new RegExp(`^Bit ${bit},`) }).click();
    await expect(inspector).toContainText(verdict);
  }
  await expectVerdict(page, "Not yet", "gives up");
  // The generator is itself a valid word, so all but two of its ones lead to another.
  await page.goto("#/learn/bch?capcode=8&flips=1.20_1.21_1.22_1.24_1.25_1.27");
  await expectVerdict(page, "Right", "Capcode 8, function 2");
});

test("flex: home frame, phases and a long address", async ({ page }) => {
  await page.goto("#/learn/flex");
  await expect(page.locator(".readings dd")).toHaveText(["104", "B"]);
  await page.getByRole("button", { name: "Add 16" }).click();
  await expect(page.locator(".readings dd")).toHaveText(["105", "B"]);
  await expect(page.locator(".phase-bits b")).toHaveText(["A", "B", "C", "D"]);
  await page.getByRole("radio", { name: "3200/2" }).check();
  await expect(page.locator(".phase-bits b")).toHaveText(["A", "C"]);
  await page.getByRole("button", { name: "Long address" }).click();
  await expect(page.locator(".chain li").nth(1)).toContainText("Words 1 to 2");

  await page.getByLabel("The new capcode").fill("1600");
  await expectVerdict(page, "Not yet", "frame 100, phase A");
  await page.getByLabel("The new capcode").fill("1608");
  await expectVerdict(page, "Right", "frame 100, phase C");
});

test("interleaving: a dragged burst ruins POCSAG and spares FLEX", async ({ page }) => {
  await page.goto("#/learn/interleaving");
  const [pocsag, flex] = [panel(page, "POCSAG: word by word"), panel(page, "FLEX: interleaved")];
  const strip = pocsag.getByRole("img");
  await strip.hover({ position: { x: 20, y: 10 } });
  await page.mouse.down();
  await strip.hover({ position: { x: ((await strip.boundingBox())?.width ?? 0) * (144 / 256), y: 10 } });
  await page.mouse.up();
  await expect(page).toHaveURL(/start=1(39|40)/);
  await expect(pocsag.getByRole("listitem").nth(4)).toHaveText(/^9 hit: (lost|misread)$/);
  await expect(pocsag.locator(".lcd-text")).not.toContainText("Engine 4 to the harbour");
  await expect(flex.locator(".lcd-text")).toHaveText("Engine 4 to the harbour, pier 12, now");

  for (const [bits, verdict, says] of [
    ["15", "Not yet", "can take more"],
    ["17", "Not yet", "too long"],
    ["16", "Right", "two in each of the 8 words"],
  ] as const) {
    await page.getByLabel("Longest burst").fill(bits);
    await expectVerdict(page, verdict, says);
  }
});

test("groups: the saving grows with the group, and can vanish", async ({ page }) => {
  await page.goto("#/learn/groups");
  await expect(page.locator(".readings dd")).toHaveText(["34 words, 680 ms", "144 words, 2,880 ms", "76 %"]);
  await expectVerdict(page, "Not yet", "34 words");
  await page.getByLabel("Pagers").fill("2");
  await page.getByLabel("Message", { exact: true }).fill("Go");
  await expectVerdict(page, "Right", "takes 8 words, and the single pages take 8");
});

test("channel: a strong signal is whole, a weak one is lost, and the edge lies between", async ({ page }) => {
  test.slow();
  await page.goto("#/learn/channel?offset=1500&bass=200&signal=25");
  const result = page.locator("[aria-busy=false]");
  const setSignal = async (db: number) => {
    await page.getByLabel("Signal over noise").fill(String(db));
    await result.waitFor({ timeout: 60_000 });
  };
  await expect(result.locator(".lcd-text")).toHaveText("Can you still read me? Over.", { timeout: 60_000 });
  await expectVerdict(page, "Not yet", "Make it harder");
  await setSignal(0);
  await expectVerdict(page, "Not yet", "did not arrive whole");

  // The edge is narrow, and the noise decides where it lies: as the hint says, it may take fresh noise.
  for (let tries = 0; tries < 40 && !(await challenge(page).getByText("Solved").isVisible()); tries++) {
    if (tries % 4 === 3) await page.getByRole("button", { name: "Send again" }).click();
    await setSignal(10.5 + (tries % 4));
    await challenge(page).getByRole("button", { name: "Check" }).click();
  }
  await expectVerdict(page, "Right", "bits repaired");
});

test("a link restores a lesson, and a solved challenge is remembered", async ({ page }) => {
  await page.goto("#/learn/capcode");
  await page.getByLabel("Capcode", { exact: true }).fill("1234567");
  await page.getByLabel("The pager’s capcode").fill("205");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/capcode=1234567&answer=205/);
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
  }
});

for (const [colorScheme, onPhone] of [
  ["light", false],
  ["dark", true],
] as const) {
  test(`every page is accessible in ${colorScheme}, ${onPhone ? "at 360 px" : "wide"}`, async ({ page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    for (const name of ["", ...LESSONS, "paste", "doctor"]) {
      await page.goto(`#/learn/${name}`);
      await page.getByRole("heading", { level: 1 }).waitFor();
      if (onPhone) await expectFitsPhone(page);
      await expectAccessible(page);
    }
  });
}
