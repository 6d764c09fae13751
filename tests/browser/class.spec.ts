// A class's phones as pagers. Chromium plays one recording, made in a simulated room, as every phone's microphone.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Page } from "@playwright/test";
import jsQR from "jsqr";
import { carryOverLink, type Stage } from "#receiver";
import { launchOptions } from "../support/chromium.mjs";
import { textTo, transmissionOf } from "../support/codec";
import { button, field } from "../support/encode";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { activate } from "../support/keyboard";
import { choose, fileOf } from "../support/recordings";
import { asWav, countBeeps, heard, tapSpeaker } from "../support/speaker";

const MICROPHONE = resolve("test-results", `classroom-${process.pid}.wav`);
const RATE = 48_000;
const ROOM: Stage[] = [
  { stage: "loudspeaker", resonance_hz: 420 },
  { stage: "room", decay_seconds: 0.3, echo_db: -14 },
  { stage: "hiss", db: -35 },
];

test.use({
  launchOptions: launchOptions([
    "--use-fake-ui-for-media-stream",
    "--use-fake-device-for-media-stream",
    `--use-file-for-fake-audio-capture=${MICROPHONE}`,
  ]),
});

test.beforeAll(() => {
  const sent = transmissionOf("pocsag512", textTo(41_729, "Only for you"));
  mkdirSync(dirname(MICROPHONE), { recursive: true });
  writeFileSync(MICROPHONE, asWav([...carryOverLink(sent, { rate: RATE, tones: true, audio: ROOM })], RATE));
});

async function switchOn(phone: Page, capcode: number) {
  const beeps = await countBeeps(phone);
  await phone.goto(`#/learn/pager?capcode=${capcode}`);
  await activate(button(phone, "Switch on"));
  return { beeps, display: phone.getByRole("region", { name: "Listening", exact: true }) };
}

test("the pager that is called beeps, and its neighbour only notes a call that it ignored", async ({
  page,
  context,
}) => {
  const otherPhone = await context.newPage();
  const [called, neighbour] = [await switchOn(page, 41_729), await switchOn(otherPhone, 41_730)];
  await expect(called.display).toContainText(/Beep!Only for you/);
  expect(await called.beeps()).toBeGreaterThan(0);
  await button(page, "Switch off").click();

  await expect(otherPhone.getByText(/Calls that this pager ignored: [1-9]/)).toBeVisible();
  await expect(otherPhone.getByText("Only for you")).toHaveCount(0);
  await otherPhone.getByText("Calls that this pager ignored").click();
  await expect(otherPhone.getByRole("list", { name: "Ignored calls" })).toContainText(/41729\s+Only for you/);
  await expect(neighbour.display).toContainText("z z z");
  expect(await neighbour.beeps()).toBe(0);
  await button(otherPhone, "Switch off").click();
  await expectFitsPhone(page);
  await expectAccessible(page);
});

test("the QR code opens a pager with a number of its own, and the teacher's page plays two tones", async ({
  page,
  context,
}) => {
  await tapSpeaker(page);
  await page.goto("#/learn/class");
  await expect(page.getByText("It leads to this computer only")).toBeVisible();
  const size = 200;
  const pixels = await page.locator(".qr-code").evaluate((svg: SVGSVGElement, size) => {
    const canvas = new OffscreenCanvas(size, size).getContext("2d") as OffscreenCanvasRenderingContext2D;
    canvas.fillStyle = "white";
    canvas.fillRect(0, 0, size, size);
    canvas.scale(size / svg.viewBox.baseVal.width, size / svg.viewBox.baseVal.height);
    canvas.fillStyle = "black";
    canvas.fill(new Path2D(svg.querySelector("path")?.getAttribute("d") ?? ""));
    return canvas.getImageData(0, 0, size, size).data.join();
  }, size);
  const phone = await context.newPage();
  await phone.goto(jsQR(Uint8ClampedArray.from(pixels.split(","), Number), size, size)?.data ?? "");
  await expect(phone).toHaveURL(/#\/learn\/pager\?capcode=\d{5}$/);
  const capcode = await phone.locator(".pager-number b").innerText();
  await phone.reload();
  await expect(phone.locator(".pager-number b")).toHaveText(capcode);

  await field(page, "Capcode").fill(capcode);
  await field(page, "Message").fill("Hi");
  await button(page, "Play").click();
  const { rate, channels } = await heard(page);
  await page.goto("#/decode");
  await choose(page, fileOf("played.wav", asWav(channels[0] ?? [], rate)));
  await page.getByRole("row", { name: new RegExp(`${capcode}.*Hi`) }).click();
  await expect(page.getByRole("region", { name: "Transmission" })).toContainText("POCSAG 512, as audible tones");
});
