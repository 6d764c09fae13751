// The built site as a stranger meets it: on a plain host, in a sub-folder, and later with no network.

import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Page } from "@playwright/test";
import { once } from "../../www/src/state/once";
import { test as base, expect } from "../support/fixtures";
import { type Files, readFiles, startHost } from "../support/host";
import { button, expectMorePages, expectStatus, pageCount, stored } from "../support/live";

const FIRST_VIEW_BYTES = 400_000;

const site = once(() => readFiles("www/dist"));

const test = base.extend<{ host: Awaited<ReturnType<typeof startHost>> }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads the fixtures that one needs from this pattern
  host: async ({}, use) => {
    const host = await startHost(site());
    await use(host);
    host.stop();
  },
});

const tab = (page: Page, name: string) => page.getByRole("navigation", { name: "Views" }).getByRole("link", { name });
const codewords = (page: Page) => page.getByRole("listbox", { name: "Codewords" });

/** Uses each view far enough to need its scripts, its Worker and its module. */
async function useEveryView(page: Page) {
  await expect(codewords(page)).toBeVisible();
  await tab(page, "Decode").click();
  await page.getByRole("button", { name: "FLEX group call" }).click();
  await expect(page.getByRole("row", { name: /FLEX/ }).first()).toBeVisible();
  await tab(page, "Live").click();
  await expect(page.getByRole("region", { name: "Source" })).toBeVisible();
  await tab(page, "Learn").click();
  await page.locator("a[href='#/learn/codeword']").first().click();
  await expect(page.getByRole("toolbar").first()).toBeVisible();
}

const storedOffline = (page: Page) => page.waitForFunction(() => navigator.serviceWorker.controller !== null);

/** The same site as a later build would make it: every script, style and module has a new name. */
function nextVersion(files: Files): Files {
  const assets = [...files.keys()]
    .filter((name) => name.startsWith("assets/"))
    .map((name) => name.slice("assets/".length));
  const rename = (text: string) =>
    assets.reduce((all, name) => all.replaceAll(name, name.replace(/\.\w+$/, ".next$&")), text);
  const rewrite = (content: Buffer) => Buffer.from(rename(content.toString()).replace(/revision"?:\s*["`]/g, "$&next"));
  return new Map(
    [...files].map(([name, content]) => [rename(name), /\.(html|js|css)$/.test(name) ? rewrite(content) : content]),
  );
}

const loadedModules = (page: Page) =>
  page.evaluate(() =>
    performance
      .getEntriesByType("resource")
      .map(({ name }) => name)
      .filter((name) => /\.(js|wasm)$/.test(name)),
  );

test("every view works from a sub-folder, and asks for nothing outside it", async ({ page, context, host }) => {
  const requested: string[] = [];
  context.on("request", (request) => requested.push(request.url()));
  await page.goto(host.url);
  await useEveryView(page);
  expect(requested.filter((url) => !url.startsWith(host.url))).toEqual([]);
  expect(host.notFound).toEqual([]);
});

test("the first view is usable within its budget, fonts included", async ({ page, host }) => {
  await page.goto(host.url, { waitUntil: "networkidle" });
  await expect(codewords(page)).toBeVisible();
  await expect(page.getByRole("button", { name: "Play" })).toBeEnabled();
  await page.evaluate(() => document.fonts.ready);
  const total = host.sent.reduce((sum, { bytes }) => sum + bytes, 0);
  console.log(`The first view takes ${total} bytes, gzipped.`);
  expect(total, JSON.stringify(host.sent)).toBeLessThanOrEqual(FIRST_VIEW_BYTES);
});

test("the page's policy stops a request to another origin", async ({ page, host, faults }) => {
  let reached = false;
  const other = createServer((_, response) => {
    reached = true;
    response.end();
  });
  await new Promise<void>((listening) => other.listen(0, "127.0.0.1", listening));
  await page.goto(host.url);
  const sent = await page.evaluate(
    (url) =>
      fetch(url, { mode: "no-cors" }).then(
        () => true,
        () => false,
      ),
    `http://localhost:${(other.address() as AddressInfo).port}/`,
  );
  other.close();
  expect({ sent, reached }).toEqual({ sent: false, reached: false });
  await expect.poll(() => faults.join()).toContain("connect-src");
  await page.close();
  faults.length = 0;
});

test("a module that does not arrive is reported, and a reload mends it", async ({ page, host }) => {
  const whole = host.files;
  host.files = new Map([...whole].filter(([name]) => !name.endsWith(".wasm")));
  await page.goto(host.url);
  await expect(page.getByRole("alert")).toContainText("Check the connection");
  host.files = whole;
  await page.getByRole("button", { name: "Reload" }).click();
  await expect(codewords(page)).toBeVisible();
});

test.describe("with its service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("after one visit it can be installed, and every view works with the host gone", async ({
    page,
    context,
    host,
  }) => {
    await page.goto(host.url);
    await storedOffline(page);
    const browser = await context.newCDPSession(page);
    const { installabilityErrors } = await browser.send("Page.getInstallabilityErrors");
    // A test's browser profile is a private one, in which nothing can be installed.
    expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);

    host.stop();
    await page.close();
    const later = await context.newPage();
    await later.goto(`${host.url}?from=a-chat#/encode`);
    await useEveryView(later);
    await tab(later, "Manual").click();
    await expect(later.getByRole("link", { name: "Decoding recordings" })).toBeVisible();
    await later.getByRole("link", { name: "Free software" }).click();
    await expect(later.getByText("PagerLab is licensed under")).toBeVisible();
  });

  test("an update waits to be accepted, and neither version takes a file of the other", async ({ page, host }) => {
    await page.goto(host.url);
    await storedOffline(page);
    host.files = nextVersion(host.files);

    await page.reload();
    await expect(page.getByText("A new version of PagerLab is ready")).toBeVisible();
    await useEveryView(page);
    expect((await loadedModules(page)).filter((name) => name.includes(".next."))).toEqual([]);

    await tab(page, "Encode").click();
    await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Update and reload" }).click()]);
    await useEveryView(page);
    const modules = await loadedModules(page);
    expect(modules.filter((name) => !name.includes(".next."))).toEqual([]);
    expect(modules.join()).toContain(".next.wasm");
    expect(host.notFound).toEqual([]);
  });

  test("an update that one tab accepts leaves another receiving, and able to load what it needs", async ({
    page,
    context,
    host,
  }) => {
    await page.goto(`${host.url}#/live`);
    await storedOffline(page);
    await button(page, "Run the demo").click();
    await expectMorePages(page);
    host.files = nextVersion(host.files);
    const other = await context.newPage();
    await other.goto(`${host.url}#/live`);
    await Promise.all([other.waitForEvent("load"), button(other, "Update and reload").click()]);
    await expectMorePages(other);

    // A new start needs the script of a Worker, and another view many more.
    await button(page, "Stop").click();
    await button(page, "Run the demo").click();
    await tab(page, "Encode").click();
    await useEveryView(page);
    await tab(page, "Live").click();
    await expectMorePages(page);
    await button(page, "Stop").click();
    await expectStatus(page, "Stopped");
    expect(host.notFound).toEqual([]);
    await expect.poll(async () => (await stored(other, "demoPages")).length).toBe(await pageCount(page));
  });
});
