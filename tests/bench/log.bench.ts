// A year's log: opening it, searching it, exporting it and clearing it, and the tab's memory beside an empty log's.

import { readFileSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type BrowserContext, chromium, expect, type Page, test } from "@playwright/test";
import LOG from "../fixtures/log-version-2.json" with { type: "json" };
import { launchOptions } from "../support/chromium.mjs";
import { button, lines, storeVersion2 } from "../support/live";

const PAGES = Number(process.env.PAGES ?? 1_000_000);
/** The memory is read when the tab has been left alone for this long. */
const SETTLE_MS = 10_000;

/** Pages half a minute apart, up to now. One in 500 has the word "harbour". */
function fill({ sample, count }: { sample: object; count: number }) {
  return new Promise<void>((resolve) => {
    const opening = indexedDB.open("pagerlab");
    opening.onsuccess = async () => {
      const start = Date.now() - 30_000 * count;
      for (let at = 0; at < count; ) {
        const transaction = opening.result.transaction("pages", "readwrite");
        for (const end = Math.min(count, at + 10_000); at < end; at++) {
          const text = `A2 Unit ${at % 977} to the ${at % 500 ? "station" : "harbour"}, call number ${at}, please report`;
          transaction
            .objectStore("pages")
            .add({ ...sample, text, capcode: 8000 + (at % 5000), receivedAt: start + 30_000 * at });
        }
        await new Promise((done) => transaction.addEventListener("complete", done));
      }
      resolve(opening.result.close());
    };
  });
}

/** The resident memory of the largest renderer, in MB of 2^20 bytes. */
async function memory(context: BrowserContext) {
  const devtools = await context.browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await devtools?.send("SystemInfo.getProcessInfo")) ?? {};
  const resident = (pid: number) => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
  return Math.round(
    Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => resident(id))) / 1024,
  );
}

/** The page's clock when the frame has been painted in which the first line holds this text. */
const shown = (page: Page, text: string) =>
  page.evaluate(async (text) => {
    const frame = () => new Promise(requestAnimationFrame);
    while (!document.querySelector(".page-grid tbody tr")?.textContent.includes(text)) await frame();
    await frame();
    return performance.now();
  }, text);

async function timed(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return Math.round(performance.now() - start);
}

test(`a log of ${PAGES} pages`, async ({ baseURL, viewport }) => {
  // A private profile would keep its database in memory.
  const profile = process.env.PROFILE ?? test.info().outputPath("profile");
  const inBrowser = async <T>(work: (page: Page) => Promise<T>, folder = profile) => {
    const context = await chromium.launchPersistentContext(folder, {
      ...launchOptions(),
      baseURL,
      viewport,
      serviceWorkers: "block",
    });
    return work(context.pages()[0] ?? (await context.newPage())).finally(() => context.close());
  };
  const settled = async (page: Page) => {
    await sleep(SETTLE_MS);
    return memory(page.context());
  };

  const empty = await inBrowser(async (page) => {
    await page.goto("#/live");
    return settled(page);
  }, test.info().outputPath("empty"));
  await inBrowser(async (page) => {
    await storeVersion2(page, { pages: [], spans: [] });
    if (!process.env.FILLED) await page.evaluate(fill, { sample: LOG.pages[0] as object, count: PAGES });
  });

  await inBrowser(async (page) => {
    await page.goto("#/live", { waitUntil: "commit" });
    console.log(`First pages: ${Math.round(await shown(page, `number ${PAGES - 1},`))} ms after the navigation began`);
    const full = await settled(page);
    console.log(
      `Memory: ${full} MB, against ${empty} MB with an empty log: ${Math.round(100 * (full / empty - 1))} % more`,
    );

    const search = page.getByLabel("Search pages");
    console.log(
      `A search's first results: ${await timed(() => Promise.all([search.fill("harbour"), shown(page, "harbour")]))} ms`,
    );
    const stopping = async () => {
      await button(page, "Stop the search").click();
      await button(page, "Search on").waitFor();
    };
    console.log(`Stopping it: ${await timed(stopping)} ms`);
    if (!process.env.QUICK)
      console.log(
        `A search of the whole log: ${await timed(async () => {
          await search.fill("0008000 harbour");
          await page.locator(".page-count", { hasText: " of " }).waitFor();
        })} ms`,
      );
    await search.clear();
    await expect(lines(page).first()).toContainText(`number ${PAGES - 1},`);
    if (process.env.QUICK) return;

    let most = 0;
    const watching = setInterval(async () => (most = Math.max(most, await memory(page.context()))), 2000);
    const download = page.waitForEvent("download");
    const exporting = await timed(() =>
      Promise.all([button(page, "CSV").click(), download.then((file) => file.path())]),
    );
    clearInterval(watching);
    const path = await (await download).path();
    const rows = readFileSync(path).reduce((sum, byte) => sum + Number(byte === 10), -1);
    console.log(
      `Export: ${rows} rows, ${Math.round(statSync(path).size / 2 ** 20)} MB, ${exporting} ms, at most ${most} MB of memory`,
    );
    expect(rows).toBe(PAGES);

    await button(page, "Clear").click();
    const clearing = async () => {
      await button(page, `Delete ${PAGES.toLocaleString("en")} pages`).click();
      await page.getByText("Pages appear here").waitFor();
    };
    console.log(`Clear: ${await timed(clearing)} ms`);
  });
});
