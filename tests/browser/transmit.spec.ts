// Sending through a simulated MMDVM, HackRF and keying cable.

import type { Page } from "@playwright/test";
import { expectOff, licence, makeReady, onAir, openBench, type Probe, type Scenario, send, status } from "../radios";
import type { SimulatedHackrf } from "../radios/hackrf";
import { button, field, unfold } from "../support/encode";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { notice } from "../support/live";
import { asWav, heard, multimon, readBits, tapSpeaker } from "../support/speaker";

const DAPNET_HZ = 439_987_500;
const textOf = (length: number) =>
  "The quick brown fox. "
    .repeat(40)
    .slice(0, length - 1)
    .concat("!");
const line = (text: string, fn = 3) => `POCSAG1200: Address: 1234560 Function: ${fn} Alpha: ${text}`;
const keyings = (probe: Probe) => probe(({ device }) => device.keyings);

test.describe("an MMDVM", () => {
  for (const [board, name, speeds] of [
    ["hotspot", "MMDVM_HS-v1.6.0", [115_200]],
    ["modem", "MMDVM 20260801", [115_200, 460_800]],
  ] as const) {
    test(`a ${board} is found, and sends a queue of 800 characters in one keying`, async ({ page }) => {
      // In two pages, as multimon-ng holds no more than about 580 characters of one.
      const query = `text=${textOf(500)}&more=[{"text":"${textOf(300)}"}]`;
      const probe = await openBench(page, { radio: "mmdvm", board, step: 0.2 }, query);
      await makeReady(page);
      await expect(page.getByText(name)).toBeVisible();
      await expect(page.getByText("cannot tune this radio")).toHaveCount(board === "modem" ? 1 : 0);
      expect(await probe(({ handle }) => "speeds" in handle && handle.speeds)).toEqual(speeds);
      await send(page);
      const sent = await probe(({ device }) => device.sent);
      expect(sent).toMatchObject([{ hz: DAPNET_HZ, level: 128 }]);
      expect(readBits(sent[0]?.bits ?? "")).toEqual([line(textOf(500)), line(textOf(300))]);
      await expectOff(probe);
    });
  }

  test("it sends reversals and its part of the search, and says what it cannot send", async ({ page }) => {
    const probe = await openBench(page, { radio: "mmdvm", step: 0.5 });
    await makeReady(page);
    await unfold(page, "Calibrate the deviation");
    await expect(button(page, "Send the 1871 Hz tone")).toBeDisabled();
    await expect(page.getByText("has no carrier-null tone")).toBeVisible();
    await send(page, "Send reversals");
    await unfold(page, "My pager stays silent");
    await send(page, "Send the sequence");
    const [reversals, ...steps] = await probe(({ device }) => device.sent.map(({ bits }) => bits));
    expect(reversals).toBe("10".repeat((696 + 66 * 544) / 2));
    const pages = (polarity: string) => [0, 1, 2, 3].map((fn) => line(`1200 ${polarity} function ${fn}`, fn));
    expect(steps).toHaveLength(8);
    expect(readBits(steps.slice(0, 4).join(""))).toEqual(pages("normal"));
    const turnedOver = steps.slice(4).map((bits) => bits.replace(/./g, (bit) => String(1 - Number(bit))));
    expect(readBits(turnedOver.join(""))).toEqual(pages("inverted"));

    await field(page, "Mode").selectOption("pocsag512");
    await expect(status(page)).toContainText("only POCSAG 1200");
    await expect(button(page, "Transmit")).toBeDisabled();
    await expectOff(probe);
  });
});

test.describe("a HackRF", () => {
  /** What multimon-ng reads on the channel, and how far the opening reversals are from it. */
  async function listen(probe: Probe<"hackrf">, hz: number, decoder: string) {
    const json = await probe(({ device }, hz) => JSON.stringify(device.listen(hz)), hz);
    const { rate, deviation, lastLevel } = JSON.parse(json) as ReturnType<SimulatedHackrf["listen"]>;
    const opening = deviation.slice(0.01 * rate, 0.05 * rate);
    const weighted = opening.map((hz, at) => hz * (1 - Math.cos((2 * Math.PI * at) / opening.length)));
    const audio = deviation.map((hz) => Math.max(-1, Math.min(1, hz / 10_000)));
    const errorHz = weighted.reduce((sum, hz) => sum + hz) / opening.length;
    return { lines: multimon(asWav(audio, rate), decoder), errorHz, lastLevel };
  }

  test("it starts at its lowest power, and puts POCSAG on the channel whatever a link says", async ({ page }) => {
    const query = "offset=70&rate=250&gain=47&amplifier=1&ppm=50";
    const probe = await openBench(page, { radio: "hackrf", protocol: 0x0102, step: 0.1 }, query);
    await makeReady(page);
    await expect(page.getByText("HackRF One, firmware 2026.01.1")).toBeVisible();
    await send(page);
    const settings = await probe(({ device }) => device.settings);
    expect(settings).toMatchObject({ rate: 2e6, gainDb: 0, amplifier: false, antennaPower: false });
    expect(Math.abs(settings.hz - DAPNET_HZ)).toBeGreaterThan(100_000);
    const { lines, errorHz, lastLevel } = await listen(probe, DAPNET_HZ, "POCSAG1200");
    expect(lines).toEqual([line("Hello, world")]);
    expect(Math.abs(errorHz)).toBeLessThan(20);
    // The signal had faded out before the device was turned off.
    expect(lastLevel).toBe(0);
    await expectOff(probe);
  });

  test("a Jawbreaker sends, Sent goes with the page, and no limit is left behind", async ({ page }) => {
    const probe = await openBench(page, { radio: "hackrf", productId: 0x604b, step: 0.1 });
    await makeReady(page);
    await send(page);
    await field(page, "Message").fill("Another");
    await expect(status(page)).not.toContainText("Sent.");
    await button(page, "Disconnect").click();
    await expect.poll(() => probe(({ device }) => device.gapLimit)).toBe(0);
    await expectOff(probe);
  });

  test("it sends four-level FLEX at the chosen gain, with its crystal corrected", async ({ page }) => {
    const probe = await openBench(page, { radio: "hackrf", ppm: -18, step: 0.1 }, "mode=flex6400/4");
    await makeReady(page, "430,1");
    await field(page, "Gain").fill("20");
    await page.getByRole("checkbox", { name: "Amplifier" }).check();
    await field(page, "Correction (ppm)").fill("-180");
    await expect(button(page, "Transmit")).toBeDisabled();
    await field(page, "Correction (ppm)").fill("-18");
    await send(page);
    expect(await probe(({ device }) => device.settings)).toMatchObject({ gainDb: 20, amplifier: true });
    const { lines, errorHz, lastLevel } = await listen(probe, 430_100_000, "FLEX");
    expect(lines.join()).toMatch(/3200\/4.*1234560.*Hello, world/);
    expect(Math.abs(errorHz)).toBeLessThan(20);
    expect(lastLevel).toBe(0);

    await button(page, "Disconnect").click();
    await expect(field(page, "Gain")).toHaveValue("0");
    await expect(page.getByRole("checkbox", { name: "Amplifier" })).not.toBeChecked();
    await expectOff(probe);
  });
});

for (const [cable, keyedByOpening] of [
  ["digirig", 1],
  ["aioc", 0],
] as const) {
  test(`the preset ${cable} keys before the first sample, and releases after the last`, async ({ page }) => {
    await tapSpeaker(page);
    const probe = await openBench(page, { radio: "ptt", cable, step: 0.01 }, "mode=pocsag2400");
    await expect(notice(page, "Opening the port keys the radio for a moment")).toBeVisible();
    await field(page, "Keying cable").selectOption(cable);
    await makeReady(page);
    await expect(page.locator(".radio-device")).toContainText(cable, { ignoreCase: true });
    expect(await keyings(probe)).toEqual(Array(keyedByOpening).fill(0));
    await send(page);
    const events = (await probe(({ device }) => device.events)).sort((a, b) => a.at - b.at);
    expect(events.map(({ what }) => what)).toEqual(["keyed", "first sample", "last sample", "released"]);
    const [keyed = 0, first = 0] = events.map(({ at }) => at);
    expect(first - keyed).toBeGreaterThan(0.2);
    const { rate, channels } = await heard(page);
    expect(multimon(asWav(channels[0] ?? [], rate), "POCSAG2400").join()).toMatch(/1234560.*Hello, world/);
    await expectOff(probe);
  });
}

test("nothing is sent until the user has typed a frequency, ticked the licence and answered", async ({ page }) => {
  const link = "frequency=439.9875&hz=439987500&licence=1&licensed=1&confirmed=1&transmit=1";
  const probe = await openBench(page, { radio: "mmdvm", step: 0.2 }, link);
  const [frequency, transmit] = [field(page, "Transmit frequency"), button(page, "Transmit")];
  await expect(frequency).toHaveValue("");
  await expect(licence(page)).not.toBeChecked();
  await button(page, "Connect radio").click();
  await expect(status(page)).toHaveText("Type the frequency to send on.");
  await frequency.fill("466.075");
  await expect(transmit).toBeDisabled();
  await licence(page).check();
  for (const [typed, reason] of Object.entries({
    soon: /Give megahertz/,
    "4399.875": /must be/,
    "121.5": /aircraft/,
  })) {
    await frequency.fill(typed);
    await expect(frequency).toHaveAccessibleDescription(reason);
    await expect(transmit).toBeDisabled();
  }

  const question = page.getByRole("alertdialog", { name: "outside the amateur bands" });
  await frequency.fill("466.075");
  await expect(licence(page)).not.toBeChecked();
  await licence(page).check();
  await transmit.press("Enter");
  await expect(question).toBeVisible();
  await page.keyboard.press("Enter");
  await expect(question).toBeHidden();
  expect(await keyings(probe)).toEqual([]);

  await probe((bench) => bench.hold(0.5));
  await transmit.click();
  await button(page, "Send on 466.075 MHz").click();
  await expect(onAir(page)).toContainText(/On air.*466.075 MHz/);
  await expect(page).toHaveTitle(/^ON AIR/);
  await expectFitsPhone(page);
  await expect(button(page, "Stop")).toBeInViewport({ ratio: 1 });
  await expectAccessible(page);
  await probe((bench) => bench.hold());
  await expect(status(page)).toContainText("Sent.");
  await expect(page).toHaveTitle(/^Encode/);

  // The answer holds for that frequency alone, and nothing outlasts the visit.
  await frequency.fill("446.1");
  await licence(page).check();
  await transmit.click();
  await expect(question).toBeVisible();
  expect(await probe(({ device }) => device.sent.map(({ hz }) => hz))).toEqual([466_075_000]);
  await expectOff(probe);
  expect(await page.evaluate(() => JSON.stringify([location.href, localStorage, sessionStorage]))).not.toMatch(
    /4[46]6/,
  );
});

/** Four and a half seconds of air time. */
const LONG_PAGE = `text=${textOf(380)}`;
const HELD_AT = 0.7;

/** Starts a transmission, and holds it in mid-air. */
async function midAir(page: Page, scenario: Scenario) {
  const probe = await openBench(page, { step: 0.1, ...scenario }, LONG_PAGE);
  await makeReady(page);
  await probe((bench, seconds) => bench.hold(seconds), HELD_AT);
  await button(page, "Transmit").click();
  await expect.poll(() => probe(({ held }) => held)).toBe(true);
  return probe;
}

type Way = (page: Page, probe: Probe) => Promise<unknown>;

/** Each way of stopping, and what the page says afterwards. */
const WAYS: Record<string, [Way, RegExp?]> = {
  Stop: [(page) => button(page, "Stop").click(), /Stopped/],
  Escape: [(page) => field(page, "Message").press("Escape"), /Stopped/],
  "an error in the page": [
    (page) => page.evaluate(() => dispatchEvent(new ErrorEvent("error", { error: new Error("a bug") }))),
    /Something unexpected.*A bug/,
  ],
  "leaving the view": [(page) => page.evaluate("location.hash = '#/nowhere'")],
  "the time limit, in a hidden tab": [
    (_, probe) => probe((bench) => [bench.hide(), bench.skip(10)]),
    /cut off at its time limit/,
  ],
};

for (const radio of ["mmdvm", "hackrf", "ptt"] as const) {
  /** How long it goes on by itself: an MMDVM sends what it holds. */
  const overrun = radio === "mmdvm" ? 1.7 : 0;

  /** It has not been keyed again, and did not send the rest of the page. */
  async function expectCutShort(page: Page, probe: Probe, seconds: number) {
    await probe((bench) => bench.hold());
    await expect(onAir(page)).toBeHidden();
    const lasted = (await keyings(probe)).filter(Boolean);
    expect(lasted).toHaveLength(1);
    expect(lasted[0]).toBeLessThan(HELD_AT + 0.2 + seconds);
    await expectOff(probe);
  }

  test.describe(`${radio} is released by`, () => {
    for (const [name, [stop, says]] of Object.entries(WAYS)) {
      test(name, async ({ page }) => {
        const probe = await midAir(page, { radio });
        await expect(onAir(page)).toContainText("On air");
        await expect(button(page, "Stop")).toBeFocused();
        // The audio clock was held before the first sample.
        if (radio !== "ptt") await expect(page.locator(".word.playing, .playhead").first()).toBeAttached();
        await stop(page, probe);
        await expect.poll(() => probe(({ device }) => device.released)).toBe(true);
        await probe((bench) => bench.hold());
        if (says) await expect(page.locator(".radio-console")).toContainText(says);
        else await expect.poll(() => probe(({ handle }) => handle.opened)).toBe(false);
        await expectCutShort(page, probe, overrun);
      });
    }

    test("an error in the device", async ({ page }) => {
      const probe = await midAir(page, { radio });
      await probe((bench) => {
        bench.device.failNext = true;
        // The audio clock stays held, so that the signal cannot end first.
        bench.hold(60);
      });
      const says = { mmdvm: "its queue is full", hackrf: "A transfer error", ptt: "The sound card is not playing" };
      await expect(notice(page, new RegExp(says[radio], "i"))).toBeVisible();
      await expectCutShort(page, probe, radio === "ptt" ? Infinity : overrun + 0.5);
    });

    test("unplugging, and can be connected again", async ({ page }) => {
      const probe = await midAir(page, { radio });
      await probe((bench) => bench.unplug());
      await expect(notice(page, "The radio was unplugged")).toBeVisible();
      // With power of its own, an MMDVM runs out of batches.
      await probe((bench, seconds) => bench.advance(seconds), overrun + 0.1);
      await expectOff(probe);
      await probe(({ handle }) => handle.plug());
      await button(page, "Connect radio").click();
      await expect(button(page, "Transmit")).toBeEnabled();
      await expect(field(page, "Message")).toHaveValue(textOf(380));
      await expectCutShort(page, probe, overrun + 0.1);
    });

    test("leaving the page", async ({ page }) => {
      const probe = await midAir(page, { radio });
      await probe((bench, seconds) => {
        // This listener runs after the product's, and nothing runs after it.
        addEventListener("pagehide", () => {
          const { released } = bench.device;
          bench.advance(seconds);
          sessionStorage.left = JSON.stringify({ released, keyed: bench.device.keyed });
        });
      }, overrun);
      await page.goto("icon.svg");
      expect(JSON.parse(await page.evaluate("sessionStorage.left"))).toEqual({ released: true, keyed: false });
    });
  });
}

test("a HackRF that was stopped sends afresh, and a gap is reported", async ({ page }) => {
  const probe = (await midAir(page, { radio: "hackrf" })) as Probe<"hackrf">;
  await licence(page).uncheck();
  await expect(onAir(page)).toBeHidden();
  await licence(page).check();
  await button(page, "Transmit").click();
  await expect.poll(() => probe(({ held }) => held)).toBe(true);
  await probe((bench) => {
    bench.device.starved = true;
    bench.hold();
  });
  await expect(notice(page, "had a gap")).toBeVisible();
  await expectOff(probe);
});

test("an MMDVM that runs dry while the page is busy is not keyed again in mid-page", async ({ page }) => {
  const probe = await midAir(page, { radio: "mmdvm" });
  await probe((bench) => bench.advance(2));
  await expect(notice(page, "had a gap")).toBeVisible();
  expect(await keyings(probe)).toHaveLength(1);
  await expectOff(probe);
});

for (const radio of ["mmdvm", "hackrf"] as const) {
  test(`${radio} that does not confirm its release is given up, with a warning`, async ({ page }) => {
    const probe = await openBench(page, { radio, flaw: "stuck", step: 0.5 });
    await makeReady(page);
    await button(page, "Transmit").click();
    await expect(notice(page, "The transmitter may still be on")).toBeVisible();
    await expect.poll(() => probe(({ handle }) => handle.opened)).toBe(false);
    // A reset of the bus is the last resort. A modem has none.
    expect(await probe(({ device }) => device.keyed)).toBe(radio === "mmdvm");
    await page.getByRole("link", { name: "Learn" }).click();
    await expect(page.getByRole("heading", { level: 1 })).not.toHaveText("Encode");
    await expect(notice(page, "The transmitter may still be on")).toBeVisible();
  });
}

const FAULTS: [Scenario, RegExp, frequency?: string][] = [
  [{ radio: "mmdvm", browser: "no-api" }, /no Web Serial.*Chromium/],
  [{ radio: "hackrf", browser: "no-api" }, /no WebUSB.*Chromium/],
  [{ radio: "ptt", browser: "picker-cancelled" }, /No device was chosen.*Connect radio again/],
  [{ radio: "hackrf", browser: "picker-cancelled" }, /No device was chosen/],
  [{ radio: "ptt", browser: "busy" }, /port is in use.*Close any other/],
  [{ radio: "hackrf", browser: "busy" }, /HackRF is in use.*Close any other/],
  [{ radio: "mmdvm", flaw: "silent" }, /does not answer.*115200, 460800, 230400, 500000/],
  [{ radio: "mmdvm", flaw: "early" }, /cannot send POCSAG.*Update/, "439.9875"],
  [{ radio: "mmdvm" }, /refused this frequency.*420 to 475/, "436"],
];

for (const [scenario, says, frequency] of FAULTS) {
  test(`the fault ${says} has its remedy, with ${scenario.radio}`, async ({ page }) => {
    const probe = await openBench(page, { ...scenario, step: 0.5 }, "text=Kept");
    if (frequency) {
      await makeReady(page, frequency);
      await button(page, "Transmit").click();
    } else if (scenario.browser !== "no-api") await button(page, "Connect radio").click();
    await expect(notice(page, says)).toBeVisible();
    await expect(field(page, "Message")).toHaveValue("Kept");
    expect(await probe(({ handle, device }) => [handle.opened, device.keyings])).toEqual([Boolean(frequency), []]);
  });
}
