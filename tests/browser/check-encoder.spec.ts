import { flip } from "#receiver";
import { textTo, transmissionOf } from "../support/codec";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { reach } from "../support/keyboard";
import { choose, fileOf, signalOf } from "../support/recordings";

const WORDS = "Words in hex or binary";

test("a link to one word says whom it calls, and why it cannot tell which", async ({ page }) => {
  await page.goto("#/word/00003B49");
  await expect(page.locator(".inspector")).toContainText("function 3 for capcodes 8 to 15. The word cannot tell which");
  await expectAccessible(page);
  await expectFitsPhone(page);

  await page.getByRole("textbox").fill("7a89c19");
  await expect(page.getByRole("alert")).toContainText("7 hex digits");
  await page.getByRole("textbox").press("7");
  await expect(page.locator(".inspector")).toContainText("Idle word");
  await expect(page).toHaveURL(/#\/word\/7a89c197$/);
});

test("a pasted dump is explained, and stays out of the address", async ({ page }) => {
  await page.goto("#/learn/paste");
  await page.getByLabel(WORDS).fill("0x7cd215d8, 0x3B49,\n0x89a668a5 // Hel\nCDFB0189 7A89C197");
  await expect(page.getByRole("region", { name: "Decoded page" }).locator(".lcd-text")).toHaveText("Hello");
  await expect(page.locator(".notice")).toHaveText([
    /^The last batch is unfinished: it has 4 of the 16 words/,
    /^Not all is right/,
  ]);
  await page.getByRole("button", { name: /^Bit 5,/ }).click();
  await expect(page.locator(".inspector")).toContainText("One wrong bit");
  await expect(page).toHaveURL(/#\/learn\/paste$/);

  await page.getByLabel(WORDS).fill("7CD215D8\n0000B4O9");
  await expect(page.getByRole("alert")).toContainText("Line 2");
  await page.getByLabel(WORDS).fill("7cd215d8 4b5a1a2 899709c9");
  await expect(page.getByRole("alert")).toContainText('"4b5a1a2" has 7 digits');
});

test("a dump is given no speed and no times, nor is a link to it", async ({ page }) => {
  await page.goto("#/learn/paste");
  await page.getByLabel(WORDS).fill("AAAAAAAA AAAAAAAA 7CD215D8 00003B49 89A668A5 CDFB0189 7A89C197");
  await page.getByRole("button", { name: "Copy link" }).click();
  const link = await page.getByRole("textbox", { name: "Link to this transmission" }).inputValue();
  for (const address of [page.url(), link]) {
    await page.goto(address);
    await expect(page.locator(".inspector-summary > *")).toHaveText(["POCSAG", "5 words"]);
    await page.getByRole("slider", { name: "Bits on air" }).press("Home");
    await expect(page.locator(":is(.air-level, .detail-head) .level-note")).toHaveText(["64 bits", "Preamble"]);
  }
  await page.goto("#/learn/paste");
  await page.getByRole("button", { name: "FLEX words" }).click();
  await expect(page.locator(".inspector-summary strong")).toHaveText("FLEX");
});

test("each faulty example gets its finding and a link to the lesson, and the sound ones get none", async ({ page }) => {
  await page.goto("#/learn/paste");
  const findings = page.locator('.notice[data-tone="warning"]');
  for (const [name, lesson] of [
    ["High bit first", "text"],
    ["A C array"],
    ["Wrong parity", "codeword"],
    ["One word in binary"],
    ["Missing sync word", "radio"],
    ["FLEX words"],
    ["Filled with zeros", "text"],
    ["Wrong checksum", "flex"],
    ["Short preamble", "radio"],
    ["Inverted polarity", "radio"],
  ] as const) {
    await page.getByRole("button", { name }).click();
    await expect(findings.locator(".notice-title")).toHaveText(lesson ? [new RegExp(`^(Perhaps )?${name}$`, "i")] : []);
    if (lesson) await expect(findings.getByRole("link")).toHaveAttribute("href", `#/learn/${lesson}`);
  }
  await findings.getByRole("link").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("From bits to radio");
});

test("a symptom leads to its dump and on to its lesson, by keyboard on a phone", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.goto("#/learn/doctor");
  for (const name of ["shows nonsense", "See the lesson"]) {
    await reach(page.getByRole("link", { name }));
    await expectFitsPhone(page);
    await page.keyboard.press("Enter");
  }
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Text and digits");
});

test("a recording is checked", async ({ page }) => {
  test.slow();
  await page.goto("#/learn/doctor");
  const findings = page.getByRole("region", { name: "Findings" });
  await page.getByRole("button", { name: "Try a simulated example" }).click();
  await expect(findings.locator(".notice-title")).toHaveText(
    [
      "High bit first",
      "Wrong parity",
      "Perhaps filled with zeros",
      "Short preamble",
      "Clock is off",
      /^Not all is right/,
    ],
    { timeout: 60_000 },
  );

  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "empty.wav", mimeType: "audio/wav", buffer: Buffer.of() });
  await expect(findings.getByRole("alert")).toContainText("could not be read");
});

test("the check shows whom a recording calls, and does not pass a damaged page as right", async ({ page }) => {
  const sound = transmissionOf("pocsag512", textTo(1_234_560, "Hello from my encoder"));
  const wrongCheckBits = flip(
    sound,
    [22, 25, 28].map((bit) => ({ word: 3, bit })),
  );
  const examine = (name: string, sent: typeof sound) =>
    choose(page, fileOf(name, signalOf(sent, { signal: "cable" }, { container: "wav" })));
  const findings = page.getByRole("region", { name: "Findings" });
  await page.goto("#/learn/doctor");

  await examine("sound.wav", sound);
  await expect(findings.locator(".notice-title")).toHaveText([/^No mistake found/]);
  await expect(findings.locator(".lcd-caption span")).toHaveText(["Capcode 1234560", "POCSAG 512, text, function 3"]);
  await expect(findings.locator(".lcd-text")).toHaveText("Hello from my encoder");

  await examine("damaged.wav", wrongCheckBits);
  await expect(findings.locator(".notice-title")).toHaveText(["1 page arrived damaged", /^A page is damaged/]);
  await expectAccessible(page);
  await expectFitsPhone(page);
});
