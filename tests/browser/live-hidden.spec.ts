// Playwright keeps every tab visible and unthrottled, so this test drives Chromium with Puppeteer.

import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { simulationScripts, transmitter } from "../dongle";
import { launchOptions } from "../support/chromium.mjs";
import { textTo } from "../support/codec";

const THROTTLING = ["background-timer-throttling", "backgrounding-occluded-windows", "renderer-backgrounding"];

test("a hidden tab keeps receiving", async ({ baseURL }) => {
  const carriers = [transmitter(439_987_500, "pocsag2400", [[textTo(8, "Out of sight")]])];
  const { inPage, inWorker, pattern } = await simulationScripts({ board: "r820t", carriers });
  const ignoreDefaultArgs = THROTTLING.map((feature) => `--disable-${feature}`);
  const browser = await puppeteer.launch({ ...launchOptions(["--no-sandbox"]), ignoreDefaultArgs });
  try {
    const page = await browser.newPage();
    await page.setBypassServiceWorker(true);
    await page.evaluateOnNewDocument(`${inPage}; localStorage["pagerlab.live"] = '{"tuning":{"sampleRate":240000}}'`);
    const devtools = await page.createCDPSession();
    devtools.on("Fetch.requestPaused", async ({ requestId, request }) => {
      const body = Buffer.from(inWorker + (await (await fetch(request.url)).text())).toString("base64");
      const responseHeaders = [{ name: "Content-Type", value: "text/javascript" }];
      await devtools.send("Fetch.fulfillRequest", { requestId, responseCode: 200, responseHeaders, body });
    });
    await devtools.send("Fetch.enable", { patterns: [{ urlPattern: pattern }] });
    await page.goto(`${baseURL}#/live`);
    await page.locator("button::-p-text(Connect dongle)").click();
    const pages = () => page.$eval(".page-count", (count) => Number.parseInt(count.textContent, 10));
    await expect.poll(pages).toBeGreaterThan(0);

    await (await browser.newPage()).bringToFront();
    await expect.poll(() => page.evaluate(() => document.visibilityState)).toBe("hidden");
    const before = await pages();
    // More than the queue could have held when the tab was hidden.
    await expect.poll(pages).toBeGreaterThan(before + 4);
  } finally {
    await browser.close();
  }
});
