// A year's log: opening it, searching it, exporting it and clearing it, and the tab's memory beside an empty log's.

import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type BrowserContext, chromium, expect, type Page, test } from "@playwright/test";
import LOG from "../fixtures/log-version-2.json" with { type: "json" };
import { launchOptions } from "../support/chromium.mjs";
import { button, storeVersion2 } from "../support/live";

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

async function processes(context: BrowserContext) {
  const devtools = await context.browser()?.newBrowserCDPSession();
  return (await devtools?.send("SystemInfo.getProcessInfo"))?.processInfo ?? [];
}

/** The resident memory of the largest renderer, in MB of 2^20 bytes. */
async function memory(context: BrowserContext) {
  const processInfo = await processes(context);
  const resident = (pid: number) => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
  return Math.round(
    Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => resident(id))) / 1024,
  );
}

/** Settles when a frame has been painted in which the first line holds this text. */
const shown = (page: Page, text: string) =>
  page.evaluate(async (text) => {
    const frame = () => new Promise(requestAnimationFrame);
    while (!document.querySelector(".page-grid tbody tr")?.textContent.includes(text)) await frame();
    await frame();
  }, text);

/** The processor time that all of Chromium has used, in milliseconds. */
async function processorMs(context: BrowserContext) {
  return 1000 * (await processes(context)).reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

async function report(page: Page, what: string, work: () => Promise<unknown>) {
  const [used, start] = [await processorMs(page.context()), performance.now()];
  await work();
  const [ms, processor] = [performance.now() - start, (await processorMs(page.context())) - used];
  console.log(`${what}: ${Math.round(ms)} ms, and ${Math.round(processor)} ms of processor time`);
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

  /** The first visit to a profile compiles the scripts, and after writing a log it tidies the database. */
  const warmUp = async (page: Page) => {
    await page.goto("#/live");
    await sleep(SETTLE_MS);
  };

  /** The memory of a tab that is receiving, and so has loaded all that a page needs. */
  const receiving = async (page: Page) => {
    await button(page, "Run the demo").click();
    const used = await settled(page);
    await button(page, "Stop").click();
    return used;
  };

  const emptyProfile = test.info().outputPath("empty");
  await inBrowser(warmUp, emptyProfile);
  const empty = await inBrowser(async (page) => {
    await report(page, "Opening an empty log", async () => {
      await page.goto("#/live", { waitUntil: "commit" });
      await page.getByText("Pages appear here").waitFor();
    });
    return { idle: await settled(page), receiving: await receiving(page) };
  }, emptyProfile);
  await inBrowser(async (page) => {
    await storeVersion2(page, { pages: [], spans: [] });
    if (!process.env.FILLED) await page.evaluate(fill, { sample: LOG.pages[0] as object, count: PAGES });
    await warmUp(page);
  });

  await inBrowser(async (page) => {
    await report(page, "The first pages", async () => {
      await page.goto("#/live", { waitUntil: "commit" });
      await shown(page, `number ${PAGES - 1},`);
    });
    const full = await settled(page);
    console.log(`Memory, idle: ${full} MB, against ${empty.idle} MB with an empty log`);

    const search = page.getByLabel("Search pages");
    await report(page, "A search's first results", () => Promise.all([search.fill("harbour"), shown(page, "harbour")]));
    await report(page, "Stopping it", async () => {
      await button(page, "Stop the search").click();
      await button(page, "Search on").waitFor();
    });
  });

  const withDemo = await inBrowser(async (page) => {
    await page.goto("#/live");
    await settled(page);
    return receiving(page);
  });
  console.log(`Memory, receiving: ${withDemo} MB, against ${empty.receiving} MB with an empty log`);
  if (process.env.QUICK) return;

  await inBrowser(async (page) => {
    await page.goto("#/live");
    const search = page.getByLabel("Search pages");
    await report(page, "A search of the whole log", async () => {
      await search.fill("0008000");
      await page.locator(".page-count", { hasText: " of " }).waitFor();
    });
    await search.clear();

    let most = 0;
    const watching = setInterval(async () => (most = Math.max(most, await memory(page.context()))), 2000);
    const saved = page.waitForEvent("download").then((file) => file.path());
    await button(page, "Export").click();
    await report(page, "Exporting as CSV", () => Promise.all([button(page, "CSV").click(), saved]));
    clearInterval(watching);
    const file = readFileSync(await saved);
    console.log(`The file has ${Math.round(file.length / 2 ** 20)} MB, and the tab had at most ${most} MB`);
    // The demo's pages are in the log too.
    expect(file.toString().match(/call number \d+/g)?.length).toBe(PAGES);
    const rows = file.reduce((rows, byte) => rows + Number(byte === 10), -1);

    await button(page, "Clear").click();
    await report(page, "Clearing", async () => {
      await button(page, `Delete ${rows.toLocaleString("en")} pages`).click();
      await page.getByText("Pages appear here").waitFor();
    });
  });
});
