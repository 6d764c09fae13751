// How the benchmarks work the Decode view.

/** Opens the view in a new tab, ready for a file. @param {import("@playwright/test").Browser} browser @param {string} site */
export async function openDecode(browser, site) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, serviceWorkers: "block" });
  page.setDefaultTimeout(0);
  await page.goto(`${site}#/decode`);
  // An example first, so that fetching and compiling the module is not counted.
  await page.getByRole("button", { name: "Scanner audio" }).click();
  await page.locator('.recording[data-status="done"]').waitFor();
  await page.getByRole("button", { name: /^Remove/ }).click();
  return page;
}

/** The seconds and the pages of the one recording, once it is decoded. @param {import("@playwright/test").Page} page */
export async function outcome(page) {
  const account = await page.locator(".recording").innerText();
  const [, pages] = account.match(/([\d,]+|No) (intact )?pages?\b/) ?? [];
  if (!pages) throw new Error(`The page could not decode ${account}`);
  const length = Number(await page.locator(".recording").getAttribute("data-seconds"));
  return { length, pages: Number(pages.replaceAll(",", "")) || 0 };
}

/**
 * Zooms from the whole recording down to the bits of its first page and back, with a move at each step. It gives the
 * milliseconds from each key to the next painted frame. The picture is stretched into place at once, and sharpens later.
 * @param {import("@playwright/test").Page} page
 */
export async function moveAbout(page) {
  await page.getByRole("button", { name: "Next transmission" }).click();
  await page.locator(".scope-lane").waitFor();
  /** @type {[number[], number[]]} */
  const [times, sharpening] = [[], []];
  for (const key of [..."+".repeat(14), ..."-".repeat(14)].flatMap((zoom) => [
    zoom,
    zoom === "+" ? "ArrowLeft" : "ArrowRight",
  ])) {
    const start = performance.now();
    times.push(
      await page
        .locator(".recording-scope canvas")
        .first()
        .evaluate(async (canvas, key) => {
          const start = performance.now();
          canvas.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
          await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
          return performance.now() - start;
        }, key),
    );
    await page.waitForFunction(() => document.querySelector('.recording-scope[aria-busy="false"]'));
    sharpening.push(performance.now() - start);
  }
  sharpening.sort((a, b) => a - b);
  console.log(
    `  Sharp after ${sharpening[sharpening.length >> 1]?.toFixed(0)} ms, at worst ${sharpening.at(-1)?.toFixed(0)} ms`,
  );
  return times;
}
