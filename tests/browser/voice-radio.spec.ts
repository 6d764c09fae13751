// The page's sound goes through a simulated handheld into the simulated dongle.

import type { Page } from "@playwright/test";
import { simulateDongle } from "../dongle";
import { deviationOf } from "../dongle/handheld";
import { DEVIATION_RATE, type Handheld } from "../dongle/scenario";
import { expectOff, makeReady, openBench, send } from "../radios";
import type { SimulatedHackrf } from "../radios/hackrf";
import { button, download, field, unfold } from "../support/encode";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { notice } from "../support/live";
import { choose, fileOf } from "../support/recordings";
import { asWav, multimon } from "../support/speaker";

const HZ = 439_987_500;
const reported = (page: Page, name: string) => page.locator(".sent-report > div", { hasText: name }).locator("dd");

async function openWith(page: Page, handheld: Handheld, query: string, panel: string) {
  await simulateDongle(page, { board: "r820t", carriers: [], handheld });
  await page.goto(`#/encode?${query}`);
  await unfold(page, panel);
  await field(page, "The radio’s frequency").fill("439.9875");
}

/** What multimon-ng, which only takes the sign, reads of the page's file through the handheld. */
async function readByPlainPager(page: Page, handheld: Handheld) {
  const { bytes } = await download(page);
  const sound = new Int16Array(Uint8Array.from(bytes.subarray(bytes.indexOf("data") + 8)).buffer);
  const deviation = deviationOf(
    handheld,
    Float32Array.from(sound, (sample) => sample / 32768),
    bytes.readUInt32LE(24),
  );
  return multimon(
    asWav(
      deviation.map((hz) => hz / 10_000),
      DEVIATION_RATE,
    ),
    "POCSAG1200",
  ).join();
}

test("a path is measured with the dongle, and a plain pager reads the next page through it", async ({ page }) => {
  const handheld: Handheld = { frequencyHz: HZ, input: "microphone", fullScaleHz: -400_000 };
  await openWith(page, handheld, "signal=mic&text=Engine+4+to+the+harbour", "Measure my radio");
  expect(await readByPlainPager(page, handheld)).not.toContain("Engine");

  await button(page, "Measure with the dongle").click();
  await expect(notice(page, "Measured, as “My radio”")).toBeVisible({ timeout: 60_000 });
  await expect(page.getByRole("img", { name: "The path’s response" })).toBeVisible();
  await expect(notice(page, "A plain pager should read this, by a simulation")).toBeVisible();
  expect(await readByPlainPager(page, handheld)).toContain("1234560 Function: 3 Alpha: Engine 4 to the harbour");
  await expect(page.getByRole("img", { name: "The sound that is played" })).toBeVisible();
  await expectAccessible(page);

  await page.reload();
  await unfold(page, "Rename, save or delete this path");
  const saved = await download(page, "Save as a file");
  await button(page, "Delete").click();
  await expect(field(page, "Path")).toHaveValue("");
  await unfold(page, "Measure my radio");
  await page.getByLabel("Open a recording or a path").setInputFiles(fileOf(saved.name, saved.bytes));
  await expect(field(page, "Path")).toHaveValue("My radio");
  await expectFitsPhone(page);
});

test("a recording without the probe is said to hold none, and a path from elsewhere is asked for", async ({ page }) => {
  await page.goto("#/encode?signal=mic&path=Shed");
  await expect(notice(page, "“Shed” is not on this device")).toBeVisible();
  await expect(button(page, "Play")).toBeDisabled();
  await unfold(page, "Measure my radio");
  const hum = Array.from({ length: 160_000 }, (_, at) => Math.sin(at / 9) / 2);
  await page.getByLabel("Open a recording or a path").setInputFiles(fileOf("hum.wav", asWav(hum, 8000)));
  await expect(page.getByRole("alert").filter({ hasText: "probe" })).toBeVisible();
});

test("a wrong deviation and polarity are found, and mended", async ({ page }) => {
  await openWith(page, { frequencyHz: HZ, input: "data", fullScaleHz: -9000 }, "level=0.25", "Check my transmitter");
  await button(page, "Send and listen").click();
  await expect(reported(page, "Deviation")).toContainText(/±2\.[23] kHz.*Wrong/);
  await expect(reported(page, "Polarity")).toContainText(/Inverted.*Wrong/);
  await expect(reported(page, "A plain pager")).toContainText("Does not read it");

  await button(page, /^Set the level to 0\.(5|49|51)$/).click();
  await button(page, "Turn Invert on").click();
  await button(page, "Send and listen").click();
  await expect(reported(page, "A plain pager")).toHaveText("Reads it");
  await expect(page.locator(".sent-report")).not.toContainText("Wrong");
  await expectAccessible(page);
});

test("a HackRF's wrong crystal is found in a recording, and corrected", async ({ page }) => {
  const probe = await openBench(page, { radio: "hackrf", ppm: 7, step: 0.1 });
  const check = async () => {
    await send(page);
    const json = await probe(({ device }, hz) => JSON.stringify(device.listen(hz)), HZ);
    const { rate, deviation } = JSON.parse(json) as ReturnType<SimulatedHackrf["listen"]>;
    let phase = 0;
    const iq = deviation.flatMap((hz) => {
      phase += (2 * Math.PI * hz) / rate;
      return [Math.cos(phase), Math.sin(phase)];
    });
    await choose(page, fileOf(`gqrx_20260101_120000_${HZ}_${rate}_fc.raw`, Buffer.from(Float32Array.from(iq).buffer)));
  };
  await makeReady(page);
  await unfold(page, "Check my transmitter");
  await check();
  await expect(reported(page, "Frequency error")).toContainText(/\+3[01]\d\d Hz.*Wrong/);
  await button(page, "Correct the ppm").click();
  await expect(field(page, "Correction (ppm)")).toHaveValue(/^(7|6\.9|7\.[01])$/);
  await check();
  await expect(reported(page, "Frequency error")).toHaveText(/^[+-]\d?\d Hz\s*$/);
  await expectOff(probe);
});

test("the probe waits for a frequency and a licence, as Transmit does", async ({ page }) => {
  const probe = await openBench(page, { radio: "ptt" });
  await button(page, "Connect radio").click();
  await unfold(page, "Measure my radio");
  await field(page, "Transmit frequency").fill("439.9875");
  await expect(button(page, "Measure with the dongle")).toBeDisabled();
  await page.getByRole("checkbox", { name: "licence" }).check();
  await expect(button(page, "Measure with the dongle")).toBeEnabled();
  await field(page, "Transmit frequency").fill("169.65");
  await expect(page.getByRole("checkbox", { name: "licence" })).not.toBeChecked();
  await expect(button(page, "Measure with the dongle")).toBeDisabled();
  await expectOff(probe);
});
