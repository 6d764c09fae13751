import { parseFrequency } from "../../www/src/devices/frequency";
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

test("a frequency is read as people type it", () => {
  const dapnet = [
    "439.9875",
    "439,9875 MHz",
    " 439.9875mhz ",
    "439987.5 kHz",
    "439987500",
    "439.987.500",
    "439,987,500 Hz",
  ];
  for (const text of [
    ...dapnet,
    "439 987,5",
    "439.987,5 kHz",
    "0.4399875 GHz",
    "４３９．９８７５",
    "439\u00a0987\u00a0500",
  ]) {
    expect(parseFrequency(text), text).toEqual({ hz: 439_987_500 });
  }
  for (const text of ["169650k", "169650", "169,650", "169,650 kHz", "169.65M"]) {
    expect(parseFrequency(text), text).toEqual({ hz: 169_650_000 });
  }
  for (const text of ["", ".", "MHz", "DAPNET", "-439", "1.2.3", "439x", "1e8"]) {
    expect(parseFrequency(text), text).toEqual({ error: expect.stringContaining("Type a frequency") });
  }
  for (const text of ["14.2", "2400", "439.9875 kHz", "0", "9".repeat(400)]) {
    expect(parseFrequency(text), text).toEqual({ error: expect.stringContaining("25 to 1700 MHz") });
  }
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
  await expect(page.getByLabel("Character set")).toHaveValue("ascii");
  await frequency.fill("2400");
  await frequency.press("Enter");
  await expect(frequency).toHaveAccessibleDescription(/25 to 1700 MHz/);
  await button(page, "Connect dongle").click();
  await expectStatus(page, "Not connected");
});
