// Chromium plays a file as its microphone.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { transmitter } from "../dongle";
import { DEVIATION_RATE, KEYED_OFF } from "../dongle/scenario";
import { launchOptions } from "../support/chromium.mjs";
import { textTo } from "../support/codec";
import { expect, expectAccessible, test } from "../support/fixtures";
import {
  button,
  downloaded,
  expectMorePages,
  expectSignalKept,
  expectStatus,
  notice,
  stored,
  wholeLines,
} from "../support/live";

const MICROPHONE = resolve("test-results", `microphone-${process.pid}.wav`);

test.use({
  launchOptions: launchOptions([
    "--use-fake-ui-for-media-stream",
    "--use-fake-device-for-media-stream",
    `--use-file-for-fake-audio-capture=${MICROPHONE}`,
  ]),
});

/** A discriminator's output at -12 dB, on two channels in opposite phase: mixed to one, it would be silence. */
test.beforeAll(() => {
  const { deviation } = transmitter(0, "pocsag2400", [[textTo(1234560, "By cable")]]);
  const levels = new Int16Array(Uint8Array.from(Buffer.from(deviation, "base64")).buffer);
  const samples = Int16Array.from([...levels].flatMap((hz) => (hz === KEYED_OFF ? [0, 0] : [1.82 * hz, -1.82 * hz])));
  const size = samples.byteLength;
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const format = words(16, (2 << 16) | 1, DEVIATION_RATE, 4 * DEVIATION_RATE, (16 << 16) | 4);
  const parts = ["RIFF", words(36 + size), "WAVEfmt ", format, "data", words(size), Buffer.from(samples.buffer)];
  mkdirSync(dirname(MICROPHONE), { recursive: true });
  writeFileSync(MICROPHONE, Buffer.concat(parts.map((part) => Buffer.from(part))));
});

test("an audio input is decoded untouched, and its log survives a reload", async ({ page }) => {
  await page.addInitScript(() => {
    const { getUserMedia } = MediaDevices.prototype;
    MediaDevices.prototype.getUserMedia = async function (constraints) {
      const stream = await getUserMedia.call(this, constraints);
      Object.assign(window, { track: stream.getAudioTracks()[0] });
      return stream;
    };
  });
  await page.goto("#/live");
  await button(page, "Use audio input").click();
  const line = wholeLines(page, "By cable").first();
  await expect(line).toContainText("1234560");
  expect(await page.evaluate("track.getSettings()")).toMatchObject({
    echoCancellation: false,
    noiseSuppression: false,
    autoGainControl: false,
  });
  await expect(page.locator(".live-level")).toContainText(/−1[12] dB/);
  await expectAccessible(page);

  await page.getByLabel("Audio device").selectOption({ label: "Fake Audio Input 2" });
  await expectStatus(page, "Fake Audio Input 2");
  await expectMorePages(page);
  await expectSignalKept(page, 2);
  const { name, bytes } = await downloaded(page, "WAV");
  expect(name).toMatch(/^pagerlab_\d{8}T\d{6}Z\.wav$/);
  expect([bytes.toString("ascii", 8, 12), bytes.readUInt16LE(22)]).toEqual(["WAVE", 1]);

  await page.evaluate("track.dispatchEvent(new Event('ended'))");
  await expect(notice(page, "The audio input has gone")).toBeVisible();
  expect(await page.evaluate("track.readyState")).toBe("ended");

  const count = await page.locator(".page-count").innerText();
  await expect.poll(async () => (await stored(page, "pages")).length).toBe(Number.parseInt(count, 10));
  await page.reload();
  await expect(page.locator(".page-count")).toHaveText(count);
  await expect(line).toContainText("POCSAG 2400");
  await button(page, "Use audio input").click();
  await expectStatus(page, "Fake Audio Input 2");
});
