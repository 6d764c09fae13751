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
  const [, pages] = account.match(/([\d,]+|No) pages?\b/) ?? [];
  if (!pages) throw new Error(`The page could not decode ${account}`);
  const length = Number(await page.locator(".recording").getAttribute("data-seconds"));
  return { length, pages: Number(pages.replaceAll(",", "")) || 0 };
}
