import { birdie, simulateDongle, transmitter, voice } from "../dongle";
import { textTo } from "../support/codec";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { button, expectStatus, lines } from "../support/live";

test.use({ timezoneId: "Europe/Amsterdam" });

test("Scan for channels lists three channels in three bands among voices and birdies, and nothing else", async ({
  page,
}) => {
  const carriers = [
    ...[voice(144_800_000), birdie(144_900_000, 20)],
    ...[transmitter(169_650_000, "flex1600/2", [[textTo(1420059, "Harbour")]]), voice(169_700_000, 20)],
    ...[transmitter(172_450_000, "pocsag512", [[textTo(8, "Slow")]]), birdie(172_425_000)],
    ...[transmitter(439_987_500, "pocsag2400", [[textTo(16, "Amateur")]]), voice(439_962_500), birdie(440_000_000, 3)],
  ];
  const dongle = await simulateDongle(page, { board: "r820t", carriers });
  await page.goto("#/live");
  await page.locator("summary", { hasText: "Settings" }).click();
  await page.getByLabel("Sample rate").selectOption("0.24 MS/s");
  await button(page, "Scan for channels").click();
  await expect(page.getByLabel("Region")).toHaveValue("Netherlands");
  const finder = page.getByRole("region", { name: "Pagers found" });
  await expect(finder).toContainText(/band 1 of 4.*staying for a carrier.*A quiet channel may need minutes/);
  await expect(finder).toContainText(/Round [2-9]/, { timeout: 90_000 });
  await button(page, "Stop searching").click();

  await expect(finder.locator("tbody tr")).toHaveText([
    /^169\.6(49|50)\d MHzFLEX 1600\/2\d\d dB[1-9]\d*:\d\d:\d\d/,
    /^172\.4(49|50)\d MHzPOCSAG 512\d\d dB[1-9]/,
    /^439\.987\d MHzPOCSAG 2400\d\d dB[1-9]/,
  ]);
  const centreKhz = () => dongle((usb) => Math.round((usb.device?.chips.centreHz ?? 0) / 1e4) * 10);
  await expect.poll(centreKhz).toBeGreaterThan(439_000);
  await expectAccessible(page);

  await finder.getByRole("button", { name: "Listen there" }).first().click();
  await expect(page.getByLabel("Frequency", { exact: true })).toHaveValue("169.650 MHz");
  await expect.poll(centreKhz).toBe(169_590);
  await expectStatus(page, "Receiving");
  await expect(lines(page, "Harbour").first()).toBeVisible();
  await expectFitsPhone(page);
});
