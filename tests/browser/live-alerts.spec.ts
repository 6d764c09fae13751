import type { Page } from "@playwright/test";
import { simulateDongle, transmitter } from "../dongle";
import { importList, readAlarms, watchAlarms } from "../support/capcodes";
import { textTo } from "../support/codec";
import { expect, expectAccessible, test } from "../support/fixtures";
import { button, connectDongle, downloaded, expectMorePages, lines, notice, wholeLines } from "../support/live";

const HZ = 439_987_500;
const notifications = async (page: Page) => (await page.evaluate(readAlarms)).notifications;

test.beforeEach(({ page }) => page.addInitScript(watchAlarms));

test("a group's member alerts once for all repeats, and its name stays text everywhere", async ({ page }) => {
  const group = { ...textTo(0, "<i>Exercise</i>"), capcodes: [1420001, 1420002] };
  const carriers = [
    transmitter(HZ, "flex1600/2", [[group]]),
    transmitter(HZ - 100_000, "pocsag2400", [[textTo(8, "Routine"), textTo(16, "Beacon")]]),
  ];
  await simulateDongle(page, { board: "r820t", carriers });
  await importList(page, "capcode,name,action\n1420002,<b>=1+1,alert\n8,=1+1,\n16,,hide");
  await connectDongle(page, "439.9875");
  await expect(wholeLines(page, "Exercise")).toContainText(/1420001 \+1<b>=1\+1Alert×\d+<i>Exercise<\/i>/);
  await expect
    .poll(() => page.evaluate(readAlarms))
    .toMatchObject({
      sounds: 1,
      notifications: [{ title: "<b>=1+1", body: "<i>Exercise</i>" }],
    });
  await expect(notice(page, "1 alert")).toContainText("<b>=1+1 <i>Exercise</i>");
  await expect(page.locator(".page-grid :is(b, i)")).toHaveCount(0);
  await expect(lines(page, "Beacon")).toHaveCount(0);
  await expect(page.locator(".page-count")).toContainText(/\d+ hidden/);
  await expectAccessible(page);

  const cells = (await downloaded(page, "CSV")).bytes.toString().split(/,|\r\n/);
  expect(cells).toEqual(expect.arrayContaining(["<b>=1+1", "'=1+1"]));
  expect(cells).not.toContain("=1+1");
  await button(page, "Dismiss the alerts").click();
  await expect(notice(page, "1 alert")).toBeHidden();
});

test("a damaged page that has the words alerts and says so, and so does the end of reception", async ({ page }) => {
  const text = "Smoke in the boiler house, use the north gate and report to the warden";
  const whole = transmitter(HZ, "pocsag2400", [[textTo(8, text)]]);
  // The transmitter sticks at one level for two words in the middle of the page.
  const deviation = Buffer.from(whole.deviation, "base64");
  const from =
    2 * Math.round(deviation.length / 2 - (whole.loopSeconds - (whole.pageEnds[0]?.seconds ?? 0) + 0.1) * 48_000);
  const stuck = { ...whole, deviation: deviation.fill(Buffer.from([0, 0]), from, from + 2 * 1280).toString("base64") };
  const dongle = await simulateDongle(page, { board: "r820t", carriers: [stuck] });
  await importList(page, "capcode,name,text,action\n8,Warden,,show\n,,smoke,alert");
  await connectDongle(page, "439.9875");
  await expect
    .poll(async () => (await notifications(page))[0])
    .toMatchObject({ title: "Damaged page: Warden", body: expect.stringMatching(/^Smoke in.*\nPart of it is lost/) });

  await dongle((usb) => usb.unplug());
  await expect
    .poll(() => notifications(page))
    .toContainEqual(expect.objectContaining({ title: "PagerLab has stopped receiving" }));
});

test("an unread alert survives a reload, its repeat stays silent, and a search that loses the dongle calls", async ({
  page,
}) => {
  const carriers = [transmitter(HZ, "pocsag2400", [[textTo(8, "Call the desk")]])];
  const dongle = await simulateDongle(page, { board: "r820t", carriers });
  await importList(page, "capcode,name,action\n8,Porter,alert");
  await connectDongle(page, "439.9875");
  const unread = notice(page, /\d alert/);
  await expect(unread).toContainText("Porter Call the desk");
  await page.reload();
  await expect(unread).toContainText("Porter Call the desk");

  await page.evaluate(() => Notification.requestPermission());
  await button(page, "Connect dongle").click();
  await expectMorePages(page);
  await expectMorePages(page);
  await button(page, "Scan for channels").click();
  await expect(button(page, "Stop searching")).toBeVisible();
  await dongle((usb) => usb.unplug());
  // A loaded machine may cut a copy so short that it is not known for a repeat.
  const titles = async () =>
    (await notifications(page)).map(({ title }) => title).filter((title) => !/^Damaged/.test(title));
  await expect.poll(titles).toEqual(["PagerLab has stopped receiving"]);
});
