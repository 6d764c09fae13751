// The real driver against the simulated dongle, which knows only what the driver wrote to its registers.

import { execFileSync } from "node:child_process";
import type { Page } from "@playwright/test";
import { simulateDongle, transmitter, workerNamed } from "../dongle";
import { textTo } from "../support/codec";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import {
  button,
  connectDongle,
  downloaded,
  expectMorePages,
  expectNoPainting,
  expectSignalKept,
  expectStatus,
  lines,
  notice,
  receive,
  stored,
  watchPainting,
  wholeLines,
} from "../support/live";

const threeCarriers = (hz: number) => [
  transmitter(hz - 737_500, "pocsag2400", [[textTo(8, "Below")]]),
  transmitter(hz, "pocsag1200", [[textTo(1234560, "On channel")]]),
  transmitter(hz + 412_500, "flex1600/2", [[textTo(1420059, "Above")]]),
];
const twoCarriers = () => [
  transmitter(439_987_500, "pocsag2400", [[textTo(8, "On channel")]]),
  transmitter(439_875_000, "pocsag2400", [[textTo(16, "Neighbour")]]),
];

async function expectPageAt(page: Page, text: string, mode: string, hz: number) {
  const line = wholeLines(page, text).first();
  await expect(line).toContainText(mode);
  const shownHz = 1e6 * Number.parseFloat(await line.locator(".page-frequency").innerText());
  expect(Math.abs(shownHz - hz)).toBeLessThan(400);
}

for (const [board, typed, hz, tuner] of [
  ["r820t", "439,9875 MHz", 439_987_500, "RTL2838UHIDIR · R820T"],
  ["blog-v4", "169650k", 169_650_000, "Blog V4 · R828D"],
] as const) {
  test(`${board}: POCSAG and FLEX on three carriers appear at their frequencies`, async ({ page }) => {
    const dongle = await simulateDongle(page, { board, carriers: threeCarriers(hz) });
    await connectDongle(page, typed, { rate: "2.4 MS/s" });
    await expectStatus(page, tuner);
    await expectPageAt(page, "Below", "POCSAG 2400", hz - 737_500);
    await expectPageAt(page, "On channel", "POCSAG 1200", hz);
    await expectPageAt(page, "Above", "FLEX 1600/2", hz + 412_500);
    await expect(page.locator(".live-flag")).toHaveText(["POCSAG 2400", "POCSAG 1200", "FLEX 1600/2"]);
    expect(await dongle((usb) => [usb.device?.chips.sampleRate, usb.device?.chips.biasTee])).toEqual([
      2_400_000,
      false,
    ]);
  });
}

test("a Blog V4L hears a carrier at its frequency, the right way up", async ({ page }) => {
  await simulateDongle(page, { board: "blog-v4l", carriers: twoCarriers() });
  await connectDongle(page, "439.9875");
  await expectPageAt(page, "On channel", "POCSAG 2400", 439_987_500);
  await expect(lines(page, "Inverted")).toHaveCount(0);
  // A loaded machine may lose samples, which is no fault of the board's.
  await expect(page.locator(".live-notices .notice", { hasNotText: /No samples came|fell behind/ })).toHaveCount(0);
});

test("a Blog V4 has its antenna on the tuner, and its notch out only within a broadcast band", async ({ page }) => {
  const dongle = await simulateDongle(page, { board: "blog-v4", carriers: [] });
  await connectDongle(page, "439.9875");
  for (const [megahertz, notch] of [
    [440, true],
    [170, true],
    [173, false],
    [240, false],
  ] as const) {
    await page.getByLabel("Frequency", { exact: true }).fill(String(megahertz));
    await page.keyboard.press("Enter");
    const state = () =>
      dongle(({ device: { chips } = {} }) =>
        chips?.streaming ? [Math.round(chips.centreHz / 1e6), chips.antennaConnected, chips.notch] : [],
      );
    await expect.poll(state).toEqual([megahertz, true, notch]);
  }
});

test("a television stick is offered under its maker's USB id", async ({ page }) => {
  await simulateDongle(page, { board: "terratec", carriers: [] });
  await connectDongle(page, "439.9875");
  await expectStatus(page, "Receiving");
});

test("a dongle that ends up on the wrong frequency hears none of the carriers, and Live warns of it", async ({
  page,
}) => {
  const dongle = await simulateDongle(page, { board: "r820t", carriers: twoCarriers(), fault: "wrong-fine-tune" });
  await connectDongle(page, "439.9875");
  await expectSignalKept(page, 3);
  expect(await dongle((usb) => usb.device?.chips.centreHz)).toBeLessThan(220e6);
  await expect(notice(page, "half or twice the frequency")).toBeVisible();
  await expect(page.locator(".page-count")).toHaveText("0 pages");
});

test("settings reach the registers while it runs, and are remembered", async ({ page }) => {
  const dongle = await simulateDongle(page, { board: "r820t", carriers: twoCarriers(), crystalPpm: 40 });
  await connectDongle(page, "439.9875");
  // Uncorrected, a crystal that is 40 ppm fast shows every carrier that much too low.
  await expectPageAt(page, "On channel", "POCSAG 2400", 439_987_500 * (1 - 40e-6));
  await page.getByLabel("Correction").fill("40");
  await page.getByLabel("Correction").press("Enter");
  await expect(wholeLines(page, "On channel").first()).toContainText(/439\.987\d/);
  expect(await dongle((usb) => usb.device?.chips.sampleRate)).toBeCloseTo(240_000, 0);

  await page.getByLabel("Bias tee").check();
  await expect.poll(() => dongle((usb) => usb.device?.chips.biasTee)).toBe(true);
  await page.getByLabel("Automatic gain").uncheck();
  await page.getByLabel("Gain", { exact: true }).fill("50");
  await expect(notice(page, "The input is clipping")).toContainText("Lower the gain");
  await page.getByLabel("Gain", { exact: true }).fill("21");
  await expect(notice(page, "The input is clipping")).toBeHidden();

  await page.getByLabel("Preset").selectOption({ label: "P2000, 169.650 MHz" });
  await expect.poll(() => dongle((usb) => Math.round((usb.device?.chips.centreHz ?? 0) / 500) * 500)).toBe(169_587_500);

  await page.reload();
  await expect(page.getByLabel("Frequency", { exact: true })).toHaveValue("169.650 MHz");
  await page.getByText("Bias tee on").click();
  await expect(page.getByLabel("Gain", { exact: true })).toHaveValue("21");
  await expect(page.getByLabel("Correction")).toHaveValue("40");
  await expect(page.getByLabel("Sample rate")).toHaveValue("240000");
});

test("a carrier can be listened to, kept alone, inspected and saved", async ({ page }) => {
  await page.addInitScript(() => {
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (...times) {
      const samples = this.buffer?.getChannelData(0) ?? [];
      // A keyed carrier gives steady levels, where noise would jump from sample to sample.
      const steady = [...samples].filter(
        (sample, at) => sample !== 0 && Math.abs(sample - (samples[at - 1] ?? 0)) < 0.1,
      );
      if (steady.length > 0.6 * samples.length) document.body.dataset.playedCarrier = "yes";
      start.apply(this, times);
    };
  });
  await simulateDongle(page, { board: "r820t", carriers: twoCarriers() });
  await connectDongle(page, "439.9875");
  const carriers = page.getByRole("list", { name: "Carriers" }).getByRole("listitem");
  await expect(carriers).toHaveText([/439\.87\d\d MHz.*POCSAG 2400/, /439\.98\d\d MHz.*POCSAG 2400/]);

  await carriers.first().getByRole("button", { name: "Listen" }).click();
  await expect(page.locator("body")).toHaveAttribute("data-played-carrier", "yes");
  const scope = page.locator(".live-scope");
  const width = (await scope.boundingBox())?.width ?? 0;
  await scope.click({ position: { x: width * (0.5 + 62.5 / 240) + 5, y: 200 } });
  await expect(carriers.last().getByRole("button", { name: "Listen" })).toHaveAttribute("aria-pressed", "true");

  await carriers.first().getByRole("button", { name: "Only its pages" }).click();
  await expect(lines(page, "On channel")).toHaveCount(0);
  await wholeLines(page, "Neighbour").first().click();
  await expect(page.getByRole("region", { name: "Decoded page" })).toContainText("Neighbour");

  await expectSignalKept(page, 3);
  await button(page, "Stop").click();
  await expectStatus(page, "Stopped");
  await expectAccessible(page);
  const sigmf = await downloaded(page, "SigMF");
  const meta = JSON.parse(execFileSync("tar", ["-xOf", sigmf.path, "--wildcards", "*.sigmf-meta"]).toString());
  expect(meta.global).toMatchObject({ "core:datatype": "cu8", "core:sample_rate": 240_000 });
  expect(Math.abs(meta.captures[0]["core:frequency"] - 439_925_000)).toBeLessThan(500);
  const wav = await downloaded(page, "WAV");
  await expectFitsPhone(page);

  for (const { name, bytes } of [sigmf, wav]) {
    await page.goto("#/decode");
    await page.reload();
    await page.locator("input[type=file]").setInputFiles({ name, buffer: bytes, mimeType: "application/octet-stream" });
    await expectPageAt(page, "Neighbour", "POCSAG 2400", 439_875_000);
  }
});

test("the waterfall is bright where the carriers are, and dark between them", async ({ page }) => {
  await simulateDongle(page, { board: "r820t", carriers: twoCarriers() });
  await connectDongle(page, "439.9875");
  await expectSignalKept(page, 2);
  const brightnessAt = (offsetKhz: number) =>
    page.getByRole("img", { name: "Waterfall" }).evaluate(
      (canvas: HTMLCanvasElement, share) => {
        const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        context?.drawImage(canvas, 0, 0);
        const pixels = context?.getImageData(canvas.width * (share - 0.02), 0, canvas.width * 0.04, 20).data ?? [];
        return Math.max(...pixels.filter((_, at) => at % 4 === 1));
      },
      0.5 + offsetKhz / 240,
    );
  for (const khz of [-50, 62.5]) await expect.poll(() => brightnessAt(khz)).toBeGreaterThan(150);
  for (const khz of [-100, 25, 100]) expect(await brightnessAt(khz)).toBeLessThan(90);
});

test("the scope is not painted while it is scrolled away or in another view", async ({ page }) => {
  await page.setViewportSize({ width: 1360, height: 400 });
  await receive(page, "On channel");
  const decoder = await workerNamed(page, "decoder");
  await decoder.evaluate(watchPainting);
  const paintings = () => decoder.evaluate<number>("paintings");
  const pages = async () => (await stored(page, "pages")).length;
  const expectPainting = async () => {
    await page.locator(".live-scope").scrollIntoViewIfNeeded();
    await expect.poll(paintings).toBeGreaterThan((await paintings()) + 20);
  };
  await expectPainting();
  await page.locator(".colophon").scrollIntoViewIfNeeded();
  await expect(page.locator(".live-scope")).not.toBeInViewport();
  await expectNoPainting(paintings, pages);
  await expectPainting();
  await page.getByRole("link", { name: "Decode", exact: true }).click();
  await expectNoPainting(paintings, pages);
  await page.getByRole("link", { name: "Live", exact: true }).click();
  await expectPainting();
});

test("reception goes on in another view", async ({ page }) => {
  const dongle = await simulateDongle(page, { board: "r820t", carriers: twoCarriers() });
  await connectDongle(page, "439.9875");
  await expectStatus(page, "Receiving");
  await page.getByRole("link", { name: "Decode", exact: true }).click();
  await expect(page.locator(".live-status")).toBeHidden();
  const copies = async () =>
    (await stored(page, "pages")).filter(({ text, damaged }) => text === "On channel" && !damaged).length;
  const before = await copies();
  await expect.poll(copies).toBeGreaterThanOrEqual(before + 3);
  await dongle((usb) => usb.unplug());
  await page.getByRole("link", { name: "Live", exact: true }).click();
  await expectStatus(page, "Waiting");
  await expect(wholeLines(page, "On channel").last()).toContainText(/×([3-9]|\d\d)/);
  await dongle((usb) => usb.plug());
  await expectMorePages(page);
});
