// Playwright keeps every tab visible and unthrottled, so this test drives Chromium with Puppeteer.

import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { simulationScripts, transmitter } from "../dongle";
import { readAlarms, watchAlarms } from "../support/capcodes";
import { launchOptions } from "../support/chromium.mjs";
import { textTo } from "../support/codec";
import { expectNoPainting, watchPainting } from "../support/live";
import { fileOf } from "../support/recordings";

const THROTTLING = ["background-timer-throttling", "backgrounding-occluded-windows", "renderer-backgrounding"];

/** To run in the page. `heldLocks` counts the wake locks that the browser has given and not taken back. */
function watchWakeLocks() {
  const locks: WakeLockSentinel[] = [];
  const { request } = WakeLock.prototype;
  WakeLock.prototype.request = async function (type) {
    const lock = await request.call(this, type);
    locks.push(lock);
    return lock;
  };
  Object.assign(window, { heldLocks: () => locks.filter(({ released }) => !released).length });
}

test("a hidden tab keeps receiving and alerts, paints nothing, and takes the wake lock again on return", async ({
  baseURL,
}) => {
  const carriers = [transmitter(439_987_500, "pocsag2400", [[textTo(8, "Out of sight")]])];
  const { inPage, inWorker, pattern } = await simulationScripts({ board: "r820t", carriers });
  const ignoreDefaultArgs = THROTTLING.map((feature) => `--disable-${feature}`);
  const browser = await puppeteer.launch({ ...launchOptions(["--no-sandbox"]), ignoreDefaultArgs });
  try {
    const page = await browser.newPage();
    await page.setBypassServiceWorker(true);
    await page.evaluateOnNewDocument(`${inPage}; localStorage["pagerlab.live"] = '{"tuning":{"sampleRate":240000}}'`);
    await page.evaluateOnNewDocument(watchAlarms);
    await page.evaluateOnNewDocument(watchWakeLocks);
    const heldLocks = () => page.evaluate("heldLocks()");
    const devtools = await page.createCDPSession();
    devtools.on("Fetch.requestPaused", async ({ requestId, request }) => {
      const body = Buffer.from(inWorker + (await (await fetch(request.url)).text())).toString("base64");
      const responseHeaders = [{ name: "Content-Type", value: "text/javascript" }];
      await devtools.send("Fetch.fulfillRequest", { requestId, responseCode: 200, responseHeaders, body });
    });
    await devtools.send("Fetch.enable", { patterns: [{ urlPattern: pattern }] });
    await page.goto(`${baseURL}#/live`);
    expect(await heldLocks()).toBe(0);
    await page.locator("button::-p-text(Connect dongle)").click();
    const pages = () => page.$eval(".page-count", (count) => Number.parseInt(count.textContent, 10));
    await expect.poll(pages).toBeGreaterThan(0);
    await expect.poll(heldLocks).toBe(1);
    await page.evaluate(() => Notification.requestPermission());
    const decoder = page.workers().find((worker) => worker.url().includes("/decoder.worker"));
    await decoder?.evaluate(watchPainting);
    const paintings = async () => Number(await decoder?.evaluate("paintings"));
    await page.$eval(".live-scope", (scope) => scope.scrollIntoView());
    await expect.poll(paintings).toBeGreaterThan(0);

    const other = await browser.newPage();
    await other.bringToFront();
    await expect.poll(() => page.evaluate(() => document.visibilityState)).toBe("hidden");
    const before = await pages();
    // More than the queue could have held when the tab was hidden.
    await expect.poll(pages).toBeGreaterThan(before + 4);
    expect(await heldLocks()).toBe(0);
    await expectNoPainting(paintings, pages);
    const painted = await paintings();

    await other.goto(`${baseURL}#/capcodes`);
    const list = fileOf("alerts.csv", "capcode,name,action\n8,Porter,alert");
    await (await other.waitForSelector("input[type=file]"))?.uploadFile(list);
    await expect
      .poll(() => page.evaluate(readAlarms))
      .toMatchObject({ sounds: 1, notifications: [{ title: "Porter", body: "Out of sight", hidden: true }] });

    await page.bringToFront();
    await expect.poll(paintings).toBeGreaterThan(painted);
    await expect.poll(heldLocks).toBe(1);
    await page.locator("button::-p-text(Stop)").click();
    await expect.poll(heldLocks).toBe(0);
  } finally {
    await browser.close();
  }
});
