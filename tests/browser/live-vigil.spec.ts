// What keeps Live going for days, and what it says when it was not.

import { simulateDongle, transmitter, workerNamed } from "../dongle";
import VERSION_2 from "../fixtures/log-version-2.json" with { type: "json" };
import { textTo } from "../support/codec";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import {
  button,
  connectDongle,
  expectMorePages,
  expectSignalKept,
  expectStatus,
  lines,
  notice,
  pageCount,
  receive,
  stored,
  storeVersion2,
} from "../support/live";

test.use({ timezoneId: "UTC", locale: "en-GB" });

test("a decoder that traps or hangs is replaced, with the pages kept and reception going on", async ({ page }) => {
  await receive(page, "Still here");
  const before = await pageCount(page);
  await (await workerNamed(page, "decoder")).evaluate(() => {
    // The module's bindings copy each block of samples with this.
    Uint8Array.prototype.set = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await expect(notice(page, "The decoder failed and was restarted")).toContainText("unreachable");
  expect(await pageCount(page)).toBeGreaterThanOrEqual(before);
  await expectMorePages(page);

  await (await workerNamed(page, "decoder")).evaluate(() => {
    setTimeout(() => {
      for (;;);
    });
  });
  await expect(notice(page, "restarted 2 times")).toContainText("stopped answering");
  await expectMorePages(page);
  await expectStatus(page, "Receiving");
  await expect(page.getByRole("img", { name: "Waterfall" })).toBeVisible();
});

test("a page that waits for more samples comes out when none follow, and reception goes on", async ({ page }) => {
  // The receiver holds a page back until it has seen what follows it. Here the samples stop a moment after its end.
  const sender = transmitter(439_987_500, "pocsag512", [[textTo(8, "Last words")]]);
  const silentAfterSeconds = (sender.pageEnds[0]?.seconds ?? 0) + 0.25;
  const dongle = await simulateDongle(page, { board: "r820t", carriers: [sender], silentAfterSeconds });
  await connectDongle(page, "439.9875");
  const oldest = lines(page, "Last words").last();
  await expect(oldest).toBeVisible();
  // The restart of a silent dongle would bring the page out too, but three seconds later and marked as cut short.
  await expect(oldest).not.toContainText("Damaged");
  await expectMorePages(page);
  expect(await dongle((usb) => usb.bench.fellSilent)).toBe(true);
});

test("a signal at another speed is named while it runs", async ({ page }) => {
  const sender = transmitter(439_987_500, "pocsag1200", [[textTo(8, "Too slow")]]);
  const values = new Int16Array(Uint8Array.from(Buffer.from(sender.deviation, "base64")).buffer);
  const slowed = Int16Array.from({ length: 1.5 * values.length }, (_, at) => values[Math.floor(at / 1.5)] ?? 0);
  const deviation = Buffer.from(slowed.buffer).toString("base64");
  await simulateDongle(page, { board: "r820t", carriers: [{ ...sender, deviation }] });
  await connectDongle(page, "439.9875");
  await expect(notice(page, "Neither POCSAG nor FLEX")).toContainText(/about (79\d|80\d) baud/);
});

test("a sleep and a freeze are each told, with their length", async ({ page }) => {
  await receive(page, "Still here");
  await expectSignalKept(page, 2);
  // To the page, a sleep is a leap of the clock between one moment and the next.
  const leap = (minutes: number) => {
    const { now } = Date;
    Date.now = () => now() + minutes * 60_000;
  };
  // A loaded machine may leave gaps of seconds too.
  const gapMinutes = async () => {
    const spans = (await stored(page, "spans")) as { from: number; to: number }[];
    return spans.map(({ from }, at) => Math.round((from - (spans[at - 1]?.to ?? from)) / 60_000)).filter(Boolean);
  };
  await page.evaluate(leap, 45);
  await expect(notice(page, "Live was interrupted")).toContainText(/The computer slept.* for 45 min/);
  await expect.poll(gapMinutes).toEqual([45]);
  await page.evaluate(`document.dispatchEvent(new Event("freeze")); (${leap})(7)`);
  await expect(notice(page, "Live was interrupted")).toContainText(/The browser froze this tab for 7 min/);
  await expect.poll(gapMinutes).toEqual([45, 7]);
});

test("after a reload in any view, the dongle resumes only if that was chosen and it was running", async ({ page }) => {
  await receive(page, "Still here");
  await page.reload();
  await expectStatus(page, "Not connected");

  await button(page, "Connect dongle").click();
  await page.locator("summary", { hasText: "Settings" }).click();
  await page.getByLabel("Resume after a reload").check();
  await expectStatus(page, "Receiving");
  await page.goto("#/capcodes");
  await page.reload();
  await expect(page.locator("html")).toHaveAttribute("data-receiving");
  await page.goto("#/live");
  // The stored pages must not pass for new ones.
  await expectSignalKept(page, 2);
  await expectMorePages(page);

  await button(page, "Stop").click();
  await page.reload();
  await expectStatus(page, "Not connected");
});

test("the log is filtered by day, and its plot shows each channel's hours and gaps", async ({ page }) => {
  await storeVersion2(page, VERSION_2);
  await page.goto("#/live");
  await page.getByLabel("Filter by day").selectOption("1 Jan 2026");
  await expect(lines(page)).toHaveText([/Gate 4/]);
  await page.locator("summary", { hasText: "Pages an hour" }).click();
  const strip = page.getByRole("img", { name: /^439\.9875 MHz: 2 pages/ });
  const titles = (selector: string) =>
    strip.locator(selector).evaluateAll((all) => all.map((one) => one.getAttribute("title")));
  await expect(strip).toBeVisible();
  expect((await titles(".hours-bar")).filter((title) => !title?.endsWith("0 pages"))).toEqual([
    "12:00: 1 page",
    "15:00: 1 page",
  ]);
  expect(await titles(".hours-gap")).toEqual([
    "Not received from 00:00:00 to 11:00:00",
    "Not received from 13:00:00 to 14:00:00",
    "Not received from 18:00:00 to 00:00:00",
  ]);
  await expectAccessible(page);
  await expectFitsPhone(page);
});
