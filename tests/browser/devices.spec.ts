// Files for and from a Flipper Zero and a PortaPack, and gzipped captures.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Download, Page } from "@playwright/test";
import type { FileType } from "#receiver";
import { textTo, transmissionOf } from "../support/codec";
import { button, download, field } from "../support/encode";
import { expect, expectAccessible, test } from "../support/fixtures";
import { choose, drop, fileOf, pathOf, signalOf } from "../support/recordings";

const lines = (page: Page) => page.getByRole("grid", { name: "Pages" }).locator("tbody").getByRole("row");
const recording = (page: Page, name: string) => page.locator(".recording").filter({ hasText: name });

function signal(text: string, file: FileType) {
  return signalOf(transmissionOf("pocsag1200", textTo(8, text)), { signal: "iq", rate: 100_000 }, file);
}

test("a dropped .sub, a .C16 with its .TXT and a gzipped capture each give their page", async ({ page }) => {
  await page.goto("#/decode");
  const sub = signal("From a Flipper", { container: "flipper", centre_hz: 433.92e6 });
  await drop(page, fileOf("a.sub", sub), "RAW_001.sub");
  await expect(recording(page, "RAW_001.sub")).toContainText("Flipper RAW");

  await drop(page, fileOf("a.C16", signal("From a PortaPack", { container: "raw" })), "BBD_0001.C16");
  await expect(recording(page, "BBD_0001")).toContainText("A PortaPack notes it in BBD_0001.TXT");
  await drop(page, fileOf("a.TXT", "center_frequency=439987500\r\nsample_rate=100000\r\n"), "BBD_0001.TXT");
  await expect(recording(page, "BBD_0001")).toContainText("100 kS/s · 439.9875 MHz");

  const packed = gzipSync(signal("Gzipped", { container: "raw", format: "cf32" }));
  await drop(page, fileOf("a.gz", packed), "gqrx_20260101_120000_169650000_100000_fc.raw.gz");
  await expect(lines(page)).toContainText(["From a Flipper", /439\.98.*From a PortaPack/, /169\.6[45].*Gzipped/]);
  await expect(page.locator(".recording-state")).toHaveText(["1 page", "1 page", "1 page"]);
  await expect(page.getByRole("img", { name: /^The spectrogram of gqrx/ })).toBeVisible();
});

test("a device's file that cannot be used says why", async ({ page }) => {
  await page.goto("#/decode");
  await choose(
    page,
    fileOf("gate.sub", "Filetype: Flipper SubGhz Key File\nVersion: 1\nProtocol: Princeton\n"),
    fileOf("lone.TXT", "center_frequency=439987500\nsample_rate=100000\n"),
    fileOf("odd.txt", "sample_rate=fast\n"),
    fileOf("odd.c8", Buffer.alloc(1000, 1)),
  );
  await expect(page.locator(".recording")).toContainText([
    /key file.*Read RAW/,
    "the .C16 or .C8 file is missing",
    'line 1 of its .TXT file gives sample_rate as "fast"',
  ]);
});

test("Encode saves files for a Flipper and a PortaPack, which Decode reads back", async ({ page }) => {
  await page.goto("#/encode?signal=iq&file=sub");
  await button(page, "Download").click();
  await expect(page.getByText("The file needs its frequency")).toBeVisible();
  await field(page, "Frequency (MHz)").fill("169,65");
  await expect(page.getByText("A Flipper Zero cannot reach 169.65 MHz")).toBeVisible();
  await expectAccessible(page);
  await field(page, "Frequency (MHz)").fill("433.92");
  await expect(page.getByText("cannot reach")).toBeHidden();
  const sub = await download(page);
  expect(sub.name).toMatch(/\.sub$/);
  expect(sub.bytes.toString()).toContain("Frequency: 433920000\n");

  await field(page, "Type of file").selectOption("c16");
  const pair: Download[] = [];
  page.on("download", (file) => pair.push(file));
  await button(page, "Download").click();
  await expect.poll(() => pair.length).toBe(2);
  const paths = pair.map((file) => pathOf(file.suggestedFilename()));
  await Promise.all(pair.map((file) => file.saveAs(pathOf(file.suggestedFilename()))));
  const txt = paths.find((path) => path.endsWith(".TXT")) ?? "";
  expect(readFileSync(txt, "ascii")).toBe("center_frequency=433920000\r\nsample_rate=500000\r\n");

  await page.goto("#/decode");
  await choose(page, fileOf(sub.name, sub.bytes), ...paths);
  await expect(page.locator(".recording-state")).toHaveText(["1 page", "1 page"]);
});
