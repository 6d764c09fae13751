import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { button, downloaded, expectMorePages, expectStatus, lines, stored } from "../support/live";

test("the demo runs through the real receiver, and is labelled as simulated wherever it shows", async ({ page }) => {
  await page.goto("#/live");
  await expect(page.getByText("Pages may be private, and the law on receiving them differs by country.")).toBeVisible();
  await expectAccessible(page);
  await button(page, "Run the demo").click();
  await expectStatus(page, "Simulated");
  for (const mode of ["POCSAG 1200", "FLEX 1600/2", "POCSAG 512", "FLEX 6400/4"]) {
    await expect(page.getByRole("list", { name: "Carriers" })).toContainText(mode);
  }
  await page.getByLabel("Search pages").fill("Welcome");
  await expect(lines(page).last()).toContainText(/simulated439\.987\d MHz/);
  expect((await downloaded(page, "WAV")).name).toContain("simulated");
  expect((await downloaded(page, "CSV")).bytes.toString()).toContain("Demo (simulated)");
  await expect.poll(() => stored(page, "demoPages")).not.toEqual([]);
  expect(await stored(page, "pages")).toEqual([]);

  // New pages come in on top, and must not move what a reader has scrolled to.
  await page.getByLabel("Search pages").clear();
  await page.getByLabel("Fold repeats").uncheck();
  await expectFitsPhone(page);
  await expect.poll(() => lines(page).count()).toBeGreaterThan(6);
  const grid = page.getByRole("grid", { name: "Pages" });
  await grid.press("End");
  const top = () =>
    grid.evaluate(
      (table) =>
        (table.querySelector("[aria-selected=true]")?.getBoundingClientRect().top ?? Number.NaN) -
        table.getBoundingClientRect().top,
    );
  const before = await top();
  await expectMorePages(page);
  expect(await top()).toBeCloseTo(before, 0);
  await button(page, "Stop").click();
  await expectAccessible(page);
});

test("a bad frequency is refused beside its field, and unsound stored settings are replaced", async ({ page }) => {
  await page.addInitScript(() =>
    localStorage.setItem("pagerlab.live", '{"tuning":{"frequencyHz":"x","sampleRate":7,"ppm":-12},"charset":"zz"}'),
  );
  await page.goto("#/live");
  const frequency = page.getByLabel("Frequency", { exact: true });
  await expect(frequency).toHaveValue("439.9875 MHz");
  await expect(page.getByLabel("Sample rate")).toHaveValue("2400000");
  await expect(page.getByLabel("Correction")).toHaveValue("-12");
  await page.getByText("Alphabet and reading").click();
  await expect(page.getByLabel("Character set")).toHaveValue("ascii");
  await frequency.fill("2400");
  await frequency.press("Enter");
  await expect(frequency).toHaveAccessibleDescription(/25 to 1700 MHz/);
  await button(page, "Connect dongle").click();
  await expectStatus(page, "Not connected");
});
