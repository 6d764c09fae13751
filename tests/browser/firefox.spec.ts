// The page in the machine's own Firefox. Playwright drives only its own build of that, so Puppeteer does the driving.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";

test("in Firefox, Encode, Decode and Learn work, and Live explains the missing dongle", async ({ baseURL }, {
  outputDir,
}) => {
  test.slow();
  mkdirSync(outputDir, { recursive: true });
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? execFileSync("which", ["firefox-esr"], { encoding: "utf8" }).trim(),
    extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": outputDir },
    defaultViewport: { width: 1360, height: 900 },
    timeout: 120_000,
  });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    const errors: unknown[] = [];
    page.on("pageerror", (error) => errors.push(error));
    const shows = (selector: string, text: string) =>
      expect.poll(() => page.evaluate((where) => document.querySelector(where)?.textContent, selector)).toContain(text);
    const press = (selector: string, text: string) => page.locator(`${selector}::-p-text(${text})`).click();

    await test.step("Encode", async () => {
      await page.goto(`${baseURL}#/encode?capcode=8&text=Hello`);
      await page.locator("textarea").click();
      await page.keyboard.press("End");
      await page.keyboard.type(" Firefox");
      await shows(".characters", "Hello Firefox");
      await page.locator(".word-diagram button").click();
      await shows(".page-level", "1 bit corrected");
      await press("button", "Download");
      await expect.poll(() => readdirSync(outputDir).join()).toMatch(/^[^,]+\.wav$/);
    });

    await test.step("Decode", async () => {
      await press("nav a", "Decode");
      const input = await page.waitForSelector("input[type=file][multiple]");
      await input?.uploadFile(join(outputDir, String(readdirSync(outputDir)[0])));
      await shows("main", "1 page");
      await page.locator("::-p-text(Hello Firefox)").click();
      await shows(".page-level", "1 bit corrected");
    });

    await test.step("Learn", async () => {
      await press("nav a", "Learn");
      await page.locator("a[href='#/learn/codeword']").click();
      await page.locator(".word-diagram button").click();
      await shows(".detail-check", "One wrong bit");
    });

    await test.step("Live", async () => {
      await press("nav a", "Live");
      await shows("main", "It has no WebUSB");
    });
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
