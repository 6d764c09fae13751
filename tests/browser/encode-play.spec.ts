// What the Encode view really plays.

import { launchOptions } from "../support/chromium.mjs";
import { button, field, unfold } from "../support/encode";
import { expect, test } from "../support/fixtures";
import { asWav, heard, multimon, tapSpeaker } from "../support/speaker";

test.use({
  launchOptions: {
    ...launchOptions([
      "--use-fake-device-for-media-stream",
      "--auto-select-tab-capture-source-by-title=Encode",
      "--disable-audio-output",
    ]),
    // Muting would silence the capture of a tab too. With no audio output the loudspeaker stays quiet all the same.
    ignoreDefaultArgs: ["--mute-audio"],
  },
});

const peak = (samples: number[]) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

/** The samples from the first sound to the last. */
function trimmed(samples: number[]) {
  return samples.slice(samples.findIndex(Boolean), samples.findLastIndex(Boolean) + 1);
}

/** A click is a jump between silence and a level. Here the first and the last half millisecond stay faint. */
function expectNoClick(sound: number[], rate: number) {
  const count = Math.floor(rate / 2000);
  expect(Math.max(peak(sound.slice(0, count)), peak(sound.slice(-count)))).toBeLessThan(0.03 * peak(sound));
}

const crossings = (sound: number[]) =>
  sound.filter((sample, at) => at > 0 && sample < 0 !== (sound[at - 1] ?? 0) < 0).length;

test("a typed page is played only after a click, and what is played decodes back", async ({ page }) => {
  await tapSpeaker(page);
  await page.goto("#/encode");
  await field(page, "Capcode").fill("273040");
  await field(page, "Message").fill("Through WebAudio");
  expect(await page.evaluate("tape.rate")).toBe(0);
  await button(page, "Play").click();
  await expect(button(page, "Stop")).toBeVisible();
  await expect(button(page, "Play")).toBeVisible();

  const {
    rate,
    channels: [left = []],
  } = await heard(page);
  expectNoClick(trimmed(left), rate);
  const buffer = asWav(left, rate);
  expect(multimon(buffer, "POCSAG1200")).toEqual(["POCSAG1200: Address: 273040 Function: 3 Alpha: Through WebAudio"]);
  await page.getByRole("link", { name: "Decode", exact: true }).click();
  await page.locator("input[type=file]").setInputFiles({ name: "played.wav", mimeType: "audio/wav", buffer });
  await expect(page.getByRole("grid", { name: "Pages" })).toContainText(/273040.*Through WebAudio/);
});

test("the calibration tone has its frequency, the keying tone its channel, and Stop does not click", async ({
  page,
}) => {
  await tapSpeaker(page);
  await page.goto("#/encode?keying-tone=1&level=0.25");
  await unfold(page, "Calibrate the deviation");
  await button(page, "Send the 1871 Hz tone").click();
  await expect
    .poll(() => page.evaluate("tape.channels[0].filter(Boolean).length / (tape.rate || 1)"))
    .toBeGreaterThan(1.1);
  await button(page, "Stop").click();

  const { rate, channels } = await heard(page);
  const [tone = [], keying = []] = channels.map(trimmed);
  expect(tone.length / rate).toBeLessThan(29);
  expect(peak(tone)).toBeCloseTo(0.25, 2);
  expect(Math.abs(crossings(tone.slice(0, rate)) / 2 - 1871.2)).toBeLessThan(1);
  expect(Math.abs(crossings(keying.slice(0, rate)) / 2 - 1000)).toBeLessThan(1);
  for (const sound of [tone, keying]) expectNoClick(sound, rate);
});

test("Repeat goes on with what has been typed since, until the view is left", async ({ page }) => {
  await tapSpeaker(page);
  await page.goto("#/encode?mode=pocsag2400&text=Before");
  await field(page, "Repeat").check();
  await button(page, "Play").click();
  await field(page, "Message").fill("After");
  await expect(async () => {
    const {
      rate,
      channels: [left = []],
    } = await heard(page);
    expect(multimon(asWav(left, rate), "POCSAG2400").join()).toMatch(/Before.*After/);
  }).toPass({ timeout: 60_000 });
  await page.getByRole("link", { name: "Learn", exact: true }).click();
  await expect(button(page, "Stop")).toHaveCount(0);
  await page.getByRole("link", { name: "Encode", exact: true }).click();
  await expect(button(page, "Play")).toBeVisible();
});

test("a playhead moves through the words", async ({ page }) => {
  await page.goto(`#/encode?mode=pocsag512&capcode=8&text=${"Long enough. ".repeat(12)}`);
  await button(page, "Play").click();
  const marked = page.locator(".word.playing");
  const first = await marked.getAttribute("aria-label");
  await expect(marked).not.toHaveAttribute("aria-label", first ?? "");
  await button(page, "Stop").click();
  await expect(marked).toHaveCount(0);
});

test("the output device can be chosen", async ({ page, context }) => {
  await context.grantPermissions(["microphone"]);
  await page.addInitScript(() => {
    const { resume } = AudioContext.prototype;
    AudioContext.prototype.resume = function () {
      Object.assign(window, { playingOn: this });
      return resume.call(this);
    };
  });
  await page.goto("#/encode");
  await unfold(page, "Signal settings");
  const [id] = await field(page, "Output device").selectOption({ label: "Fake Audio Output 2" });
  await button(page, "Play").click();
  await expect.poll(() => page.evaluate("playingOn.sinkId")).toBe(id);
});

for (const signal of ["cable", "tones"]) {
  test(`one tab's sound, as ${signal}, is received by another tab`, async ({ page, context }) => {
    await page.goto(`#/encode?capcode=4242&text=From the other tab&signal=${signal}`);
    await expect(page).toHaveTitle(/Encode/);
    const listener = await context.newPage();
    // The browser's capture of the first tab's sound takes the place of a cable to the microphone input.
    await listener.addInitScript(() => {
      MediaDevices.prototype.getUserMedia = function (constraints) {
        return this.getDisplayMedia({ video: { frameRate: 1 }, audio: constraints?.audio });
      };
    });
    await listener.goto("#/live");
    await button(listener, "Use audio input").click();
    await expect(listener.locator(".live-level")).toBeVisible();
    // A busy machine can drop a few milliseconds of the capture, and one page with them.
    await field(page, "Repeat").check();
    await button(page, "Play").click();
    const rows = listener.getByRole("grid", { name: "Pages" }).getByRole("row").filter({ hasNotText: "Damaged" });
    await expect(rows.filter({ hasText: /4242.*From the other tab/ }).first()).toBeVisible({ timeout: 60_000 });
  });
}
