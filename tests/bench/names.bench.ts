// A list of 50,000 entries: importing it, opening it again, and searching it.

import { writeFileSync } from "node:fs";
import { test } from "@playwright/test";
import { longList } from "../support/capcodes";

const RUNS = 3;
const SEARCH = "station 4321";

for (let run = 1; run <= RUNS; run++) {
  test(`50,000 entries, run ${run}`, async ({ page, browser }) => {
    const devtools = await browser.newBrowserCDPSession();
    const processorMs = async () => {
      const { processInfo } = await devtools.send("SystemInfo.getProcessInfo");
      return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
    };
    // From a file: Playwright would unpack a buffer in the page, at the page's cost.
    const list = test.info().outputPath("long.csv");
    writeFileSync(list, longList(50_000));
    /** The page's clock when the frame that first holds this text has been painted. */
    const shown = (text: string) =>
      page.evaluate(async (text) => {
        const frame = () => new Promise(requestAnimationFrame);
        while (!document.body.textContent.includes(text)) await frame();
        await frame();
        return performance.now();
      }, text);
    const nextEvent = (type: string) =>
      page.evaluateHandle((type) => {
        const time = { ms: 0 };
        addEventListener(type, ({ timeStamp }) => Object.assign(time, { ms: timeStamp }), {
          capture: true,
          once: true,
        });
        return time;
      }, type);

    await page.goto("#/capcodes");
    await page.getByText("No entries yet").waitFor();
    const chosen = await nextEvent("change");
    const before = await processorMs();
    await page.getByLabel("Import a list").setInputFiles(list);
    // That is said only once the entries are stored and in force.
    const importing = (await shown("Imported 50,000 entries")) - (await chosen.jsonValue()).ms;
    const work = (await processorMs()) - before;

    await page.reload();
    const opening = await shown("50,000 entries");
    await page.waitForTimeout(3000);
    const typed = await nextEvent("input");
    const [found] = await Promise.all([shown("of 50,000 entries"), page.getByLabel("Search entries").fill(SEARCH)]);
    const searching = found - (await typed.jsonValue()).ms;
    console.log(
      `Import ${Math.round(importing)} ms (${Math.round(work)} ms of processor time), reload ${Math.round(opening)} ms, search ${Math.round(searching)} ms`,
    );
  });
}
