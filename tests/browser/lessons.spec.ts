// Each lesson and its challenge, worked by keyboard alone on a screen of 360 px.

import type { Locator, Page } from "@playwright/test";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { activate, reach, slide, type } from "../support/keyboard";

const challenge = (page: Page) => page.getByRole("form", { name: "Challenge" });
const panel = (page: Page, name: string) => page.getByRole("region", { name });
const picture = (page: Page) => page.locator(".lesson canvas").first();
const pixels = (page: Page) => picture(page).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

async function expectVerdict(page: Page, verdict: "Right" | "Not yet", says: string) {
  await activate(challenge(page).getByRole("button", { name: "Check" }));
  await expect(challenge(page).locator(".notice-title")).toHaveText(verdict);
  await expect(challenge(page).locator(".notice")).toContainText(says);
  // The challenges show their words in binary, so hex would mean nothing to the reader.
  await expect(challenge(page).locator(".notice")).not.toContainText(/\b[0-9A-F]{8}\b/);
}

test.use({ viewport: { width: 360, height: 740 } });

// Each lesson ends in another state than it began in, which must fit and be accessible too.
test.afterEach(async ({ page }) => {
  await expect(challenge(page).getByText("Solved")).toBeVisible();
  await expectFitsPhone(page);
  await expectAccessible(page);
});

test("radio: the wave follows the bits, and the sync word is found upside down", async ({ page }) => {
  await page.goto("#/learn/radio");
  await type(page.getByLabel("Message", { exact: true }).and(page.getByRole("textbox")), "A");
  await expect(picture(page)).toHaveAccessibleName(/^The bits 1000001/);
  const whole = panel(page, "The whole transmission").getByRole("img");
  await expect(whole).toHaveAccessibleName(/^The bits 01111100/);
  await activate(page.getByLabel("Upside down"));
  await expect(whole).toHaveAccessibleName(/^The bits 10000011/);
  await activate(page.getByRole("radio", { name: "Preamble" }));
  await expect(whole).toHaveAccessibleName(/^The bits 01010101/);
  const levels = await pixels(page);
  await activate(page.getByRole("radio", { name: "Two tones" }));
  await expect.poll(() => pixels(page)).not.toBe(levels);
  await activate(page.getByRole("button", { name: "Listen" }));
  await page.getByRole("button", { name: "Stop" }).waitFor();

  await expectVerdict(page, "Not yet", "of 32 bits agree");
  await slide(page.getByLabel("Wait for"), 27);
  await expectVerdict(page, "Not yet", "Every single bit is wrong");
  await activate(page.getByLabel("Swap 1 and 0"));
  await expectVerdict(page, "Right", "32 of 32");
  await expect(challenge(page)).toContainText("In step at last");
});

test("codeword: the word follows the form, and one is built by keyboard", async ({ page }) => {
  await page.goto("#/learn/codeword");
  await type(page.getByLabel("Capcode", { exact: true }), "8");
  await expect(page.locator(".inspector")).toContainText("00003B49");
  // From function 3 to 2: that bit, and the seven that the generator and the parity change with it.
  await activate(page.getByRole("radio", { name: "2", exact: true }));
  await expect(panel(page, "Two kinds of word").getByRole("status")).toHaveText("8 bits changed");
  await expect(page.locator("[data-changed]")).toHaveCount(8);
  await type(page.getByLabel("Capcode", { exact: true }), "9999999");
  await expect(page.getByRole("alert")).toContainText("too large");

  const press = (name: string) => activate(challenge(page).getByRole("button", { name: `${name}: 0` }));
  await expectVerdict(page, "Not yet", "The address is 0, and should be 13");
  for (const bit of [15, 16, 18]) await press(`Address, bit ${bit} of 18`);
  await press("Function, bit 1 of 2");
  await expectVerdict(page, "Not yet", "Only the parity is wrong");
  await press("Parity");
  await expectVerdict(page, "Right", "bit for bit");
});

test("capcode: from 8 to 15 the word stays while its frame moves", async ({ page }) => {
  await page.goto("#/learn/capcode?capcode=7");
  const readings = page.locator(".readings dd");
  for (let frame = 0; frame < 8; frame++) {
    await activate(page.getByRole("button", { name: "One more" }));
    await expect(readings).toHaveText(["00003B49", `Frame ${frame}`]);
  }
  await activate(page.getByRole("button", { name: "One more" }));
  await expect(readings).toHaveText([/^(?!00003B49)/, "Frame 0"]);
  await expect(page.getByRole("row", { name: "Frame 0" }).getByRole("cell")).toHaveText(["8", "16", "24"]);
  await expect(page.getByRole("columnheader").nth(1)).toHaveText("00003B49");

  await expectVerdict(page, "Not yet", "Type the capcode");
  await type(page.getByLabel("The pager’s capcode"), "25");
  await expectVerdict(page, "Not yet", "the address field alone");
  await type(page.getByLabel("The pager’s capcode"), "200");
  await expectVerdict(page, "Not yet", "the right word, in the wrong frame");
  await type(page.getByLabel("The pager’s capcode"), "205");
  await expectVerdict(page, "Right", "in frame 5");
});

test("text: high bit first gives valid words and unreadable text", async ({ page }) => {
  await page.goto("#/learn/text");
  const figure = panel(page, "From characters to words");
  await expect(figure.locator(".letter[data-kind]").first()).toHaveText("H10010000001001");
  await expect(figure.locator(".lcd-text")).toHaveText("Hello");

  await expect(figure.locator("[data-lit] .bit-cells")).toHaveText(["001101", "1"]);
  await reach(figure.locator("button.letter").first());
  await expect(figure.locator("[data-lit] .bit-cells")).toHaveText(["0001001"]);
  await activate(page.getByLabel("Send high bit first"));
  await expect(figure.locator(".lcd-text")).toHaveText("<HT>S<ESC><ESC>{");
  await expect(figure.getByText("Valid", { exact: true })).toHaveCount(2);
  await expect(figure.locator(".notice")).toContainText("High bit first");

  await expectVerdict(page, "Not yet", "Type the number first");
  for (const [answer, says] of [
    ["41739", "digit 4"],
    ["281449", "each digit high bit first"],
    ["92714", "read backwards"],
  ] as const) {
    await type(page.getByLabel("The number"), answer);
    await expectVerdict(page, "Not yet", says);
  }
  await type(page.getByLabel("The number"), "41 729");
  await expectVerdict(page, "Right", "this very word");
});

test("bch: the division, three errors, soft decisions, and check bits by hand", async ({ page }) => {
  await page.goto("#/learn/bch?capcode=8&step=0");
  await activate(page.getByRole("button", { name: "Next step" }));
  await expect(panel(page, "The long division")).toContainText("The remainder, 0110100100, is the BCH field");

  const soft = panel(page, "Hard against soft");
  await expect(soft.locator(".badge")).toHaveText(["Gives up", "Corrects it"]);
  await slide(page.getByLabel("How clearly they arrive"), 100);
  await expect(soft.locator(".badge")).toHaveText(["Gives up", "Gives up"]);

  const repair = panel(page, "Damage and correction");
  const flipIn = (figure: Locator, bit: number) =>
    activate(
      figure
        .getByRole("toolbar")
        .getByRole("button")
        .nth(bit - 1),
    );
  // A check bit is its own remainder.
  await flipIn(repair, 31);
  await expect(repair).toContainText("One wrong bit");
  await flipIn(repair, 28);
  await expect(repair.locator(".syndromes dd")).toHaveText(["0000000001", "0000001000", "0000001001"]);
  await expect(repair.getByRole("status")).toContainText(/Corrects it.*Capcode 8, function 3/);
  await flipIn(repair, 26);
  await expect(repair.getByRole("status")).toContainText("Gives up");
  // The generator is itself a valid word, so all but two of its ones lead to another.
  for (const bit of [25, 23, 22]) await flipIn(repair, bit);
  await expect(repair.getByRole("status")).toContainText(/Picks a wrong word.*Capcode 8, function 2/);

  await expectVerdict(page, "Not yet", "no answer");
  await type(page.getByLabel("The check bits"), "1110110000");
  await expectVerdict(page, "Not yet", "stopped too soon");
  await type(page.getByLabel("The check bits"), "0011011001");
  await expectVerdict(page, "Right", "After 3 steps");
});

test("flex: home frame, phases and a long address", async ({ page }) => {
  await page.goto("#/learn/flex");
  await expect(page.locator(".readings dd")).toHaveText(["104", "1234567", "B"]);
  await activate(page.getByRole("button", { name: "Add 16" }));
  await expect(page.locator(".readings dd")).toHaveText(["105", "1234583", "B"]);
  await activate(page.getByRole("button", { name: "Add 4" }));
  await expect(page.locator(".readings dd")).toHaveText(["105", "1234587", "C"]);
  await expect(page.locator(".phase-bits b")).toHaveText(["A", "B", "C", "D"]);
  await activate(page.getByRole("radio", { name: "3200/2" }));
  await expect(page.locator(".phase-bits b")).toHaveText(["A", "C"]);
  await activate(page.getByRole("button", { name: "Long address" }));
  await expect(page.locator(".chain li").nth(1)).toContainText("Words 1 to 2");

  await type(page.getByLabel("The new capcode"), "1600");
  await expectVerdict(page, "Not yet", "frame 100, phase A");
  await type(page.getByLabel("The new capcode"), "1 608");
  await expectVerdict(page, "Right", "frame 100, phase C");
});

test("interleaving: a burst ruins POCSAG and spares FLEX", async ({ page }) => {
  await page.goto("#/learn/interleaving");
  const [pocsag, flex] = [panel(page, "POCSAG: word by word"), panel(page, "FLEX: interleaved")];
  await slide(page.getByLabel("The burst starts at"), 140);
  await expect(pocsag.getByRole("listitem").nth(4)).toHaveText(/9 wrong: (lost|misread)$/);
  await expect(pocsag.locator(".magnified [data-wrong]")).toHaveText([..."555555555"]);
  await expect(flex.locator(".magnified [data-wrong]")).toHaveText([..."567812345"]);
  await expect(pocsag.locator(".lcd-text")).not.toContainText("Engine 4 to the harbour");
  await expect(flex.locator(".lcd-text")).toHaveText("Engine 4 to the harbour, pier 12, now");

  for (const [bits, verdict, says] of [
    [15, "Not yet", "can take more"],
    [17, "Not yet", "too long"],
    [16, "Right", "two in each of the 8 words"],
  ] as const) {
    await slide(page.getByLabel("Longest burst"), bits);
    await expectVerdict(page, verdict, says);
  }
});

test("groups: the saving grows with the group, and can vanish", async ({ page }) => {
  await page.goto("#/learn/groups");
  await expect(page.locator(".readings dd")).toHaveText(["34 words, 680 ms", "144 words, 2,880 ms", "76 %"]);
  const initials = (frame: number) =>
    page
      .locator(".timeline-frame")
      .nth(frame)
      .locator("[data-initial]")
      .evaluateAll((boxes) => boxes.map((box) => box.dataset.initial).join(""));
  expect([await initials(0), await initials(1)]).toEqual(["AAAAAAAAIIIIIIII", "TVM"]);
  await expectVerdict(page, "Not yet", "34 words");
  await slide(page.getByLabel("Pagers"), 2);
  await type(page.getByLabel("Message", { exact: true }), "Go");
  await expectVerdict(page, "Right", "takes 8 words, and the single pages take 8");
});

test("channel: a strong signal is whole, a weak one is lost, and the edge lies between", async ({ page }) => {
  test.slow();
  await page.goto("#/learn/channel");
  const result = page.locator("[aria-busy=false]");
  const setSignal = async (db: number) => {
    await slide(page.getByLabel("Signal over noise"), db);
    await result.waitFor({ timeout: 60_000 });
  };
  for (const preset of ["Mistuned", "Earphone socket", "Weak", "Clean"]) {
    await activate(page.getByRole("button", { name: preset }));
    await expect(result.locator(".lcd-text"), preset).toHaveText("Can you still read me? Over.");
  }
  await expectVerdict(page, "Not yet", "Make it harder");
  await activate(page.getByRole("button", { name: "Weak" }));
  await setSignal(0);
  await expectVerdict(page, "Not yet", "did not arrive intact");

  // The edge is narrow, and the noise decides where it lies: as the hint says, it may take fresh noise.
  for (let tries = 0; tries < 40 && !(await challenge(page).getByText("Solved").isVisible()); tries++) {
    if (tries % 4 === 3) await activate(page.getByRole("button", { name: "Send again" }));
    await setSignal(6.5 - (tries % 4) / 2);
    await activate(challenge(page).getByRole("button", { name: "Check" }));
  }
  await expectVerdict(page, "Right", "bits corrected");
});
