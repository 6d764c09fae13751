import type { Page } from "@playwright/test";
import { simulateDongle, transmitter, workerNamed } from "../dongle";
import type { Scenario } from "../dongle/scenario";
import { launchOptions } from "../support/chromium.mjs";
import { textTo } from "../support/codec";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { button, connectDongle, expectMorePages, expectStatus, lines, notice, pageCount } from "../support/live";

/** A name that is not `localhost`. The browser never looks it up: the test answers for it from the test server. */
const INSECURE_HOST = "insecure.invalid";

test.use({
  launchOptions: launchOptions([
    "--use-fake-device-for-media-stream",
    `--host-resolver-rules=MAP ${INSECURE_HOST} ~NOTFOUND`,
  ]),
});

/** Connects a dongle and waits for its first page. */
async function receiving(page: Page) {
  const carriers = [transmitter(439_987_500, "pocsag2400", [[textTo(8, "Still here")]])];
  const dongle = await simulateDongle(page, { board: "r820t", carriers });
  await connectDongle(page, "439.9875");
  await expect(lines(page, "Still here").first()).toBeVisible();
  return dongle;
}

test("a browser without WebUSB says so, and offers what does work", async ({ page }) => {
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "usb"));
  await page.goto("#/live");
  await expect(notice(page, "This browser cannot reach a dongle")).toContainText("Chrome");
  await expect(page.locator(".button.primary")).toHaveText(["Run the demo"]);
  await button(page, "Connect dongle").click();
  await expect(page.getByRole("alert")).toContainText("It has no WebUSB");
});

test("an insecure origin is named as the cause", async ({ page, context, baseURL, faults }) => {
  const origin = `http://${INSECURE_HOST}/`;
  await context.route(`${origin}**`, async (route) =>
    route.fulfill({ response: await route.fetch({ url: route.request().url().replace(origin, String(baseURL)) }) }),
  );
  await page.goto(`${origin}#/live`);
  for (const name of ["Connect dongle", "Use audio input"]) {
    await page.reload();
    await button(page, name).click();
    await expect(page.getByRole("alert")).toContainText(/not secure.*https:\/\/ or localhost/);
  }
  faults.splice(0, faults.length, ...faults.filter((fault) => !fault.startsWith(`Request to ${origin}`)));
});

const REFUSALS: [name: string, Partial<Scenario>, message: RegExp][] = [
  ["a cancelled picker", { fault: "picker-cancelled" }, /No dongle was chosen.*Press Connect dongle again/],
  ["a missing permission", { fault: "access-denied" }, /does not let the browser open.*udev/],
  ["a driver or another tab", { fault: "claimed-elsewhere" }, /holding the dongle.*other tab.*Windows.*Linux.*Android/],
  ["an unsupported tuner", { board: "e4000" }, /tuner is not supported.*rtl_sdr/],
  ["an oscillator that does not lock", { fault: "no-lock" }, /cannot reach this frequency.*Try another/],
  ["an R828D on a 16 MHz crystal", { board: "r828d-16mhz" }, /dvbt2 has an R828D tuner.*16 MHz crystal/],
];

for (const [name, scenario, message] of REFUSALS) {
  test(`${name} gets a message that says what to do`, async ({ page }) => {
    await simulateDongle(page, { board: "r820t", carriers: [], ...scenario });
    await connectDongle(page, "439.9875");
    await expect(notice(page, message)).toBeVisible();
    await expect(page.locator(".live-status")).toContainText(/Not connected|Stopped|Waiting/);
    if (scenario.fault !== "claimed-elsewhere") return;
    await expectAccessible(page);
    await expectFitsPhone(page);
  });
}

test("the dongle is left closed and unpowered, after Stop and after a refusal", async ({ context }) => {
  for (const board of ["r820t", "e4000"] as const) {
    const page = await context.newPage();
    // The Worker is ended as soon as it has closed the dongle: keep it, to look at what it left.
    await page.addInitScript(() => Object.assign(Worker.prototype, { terminate() {} }));
    const dongle = await simulateDongle(page, { board, carriers: [] });
    await connectDongle(page, "439.9875");
    if (board === "r820t") {
      await page.getByLabel("Bias tee").check();
      await expect.poll(() => dongle((usb) => usb.device?.chips.biasTee)).toBe(true);
      await button(page, "Stop").click();
    }
    await expectStatus(page, "Stopped");
    expect(await dongle(({ device }) => [device?.opened, device?.claimed, device?.chips.biasTee])).toEqual([
      false,
      false,
      false,
    ]);
  }
});

test("a stall of any kind restarts the dongle, and one that lasts asks for a new plugging", async ({ page }) => {
  const dongle = await receiving(page);
  await dongle((usb) => usb.bench.readFaults.push("stall", "babble", "silence"));
  await expect(notice(page, "stalled and was restarted 3 times")).toBeVisible();
  await expectMorePages(page);
  await expect(notice(page, "clipping")).toBeHidden();

  await dongle((usb) => usb.bench.readFaults.push(...Array(9).fill("stall")));
  await expect(notice(page, "The dongle has stalled")).toContainText("Unplug it");
  await expect(lines(page, "Still here").first()).toBeVisible();
  await dongle((usb) => {
    usb.bench.readFaults = [];
    usb.unplug();
    usb.plug();
  });
  await expectMorePages(page);
  await expect(notice(page, "The dongle has stalled")).toBeHidden();
});

test("unplugging loses no page, and reception resumes when it is plugged in again", async ({ page }) => {
  const dongle = await receiving(page);
  const before = await pageCount(page);
  await dongle((usb) => usb.unplug());
  await expect(notice(page, "The dongle was unplugged")).toContainText("Plug it in again");
  await expectStatus(page, "Waiting");
  expect(await pageCount(page)).toBeGreaterThanOrEqual(before);

  await dongle((usb) => usb.plug());
  await expectStatus(page, "Receiving");
  await expectMorePages(page);
  await expect(notice(page, "The dongle was unplugged")).toBeHidden();
  await expect(notice(page, /No samples came from the dongle for \d+\.\d s/)).toBeVisible();
  await button(page, "Dismiss").last().click();
  await expect(notice(page, "No samples came")).toBeHidden();
});

const holdUp = (ms: number) => {
  for (const end = Date.now() + ms; Date.now() < end; );
};
const secondsIn = async (page: Page, text: string) =>
  Number(/(\d+\.\d) s/.exec(await notice(page, text).innerText())?.[1]);

test("when decoding falls behind, the queue stays bounded and the lost time is shown", async ({ page }) => {
  await receiving(page);
  await (await workerNamed(page, "decoder")).evaluate(holdUp, 3500);
  // Two seconds fit in the queue.
  await expect.poll(() => secondsIn(page, "Decoding fell behind")).toBeGreaterThan(1);
  await expectMorePages(page);
});

test("samples that the dongle threw away unread are counted", async ({ page }) => {
  const dongle = await receiving(page);
  await (await workerNamed(page, "dongle")).evaluate(holdUp, 1500);
  const shown = () => secondsIn(page, "No samples came from the dongle");
  const lost = () => dongle((usb) => usb.bench.overflowSeconds);
  await expect.poll(async () => Math.abs((await shown()) - (await lost()))).toBeLessThan(0.3);
});

test("a refused microphone says where to allow it, and the dongle can be used again", async ({ page, context }) => {
  await receiving(page);
  await button(page, "Stop").click();
  await context.grantPermissions([]);
  await button(page, "Use audio input").click();
  await expect(page.getByRole("alert")).toContainText(/audio input was refused.*Allow the microphone/);
  await button(page, "Connect dongle").click();
  await expectMorePages(page);
});
