import { expect, test } from "vitest";
import { openTab } from "../support/tab";

async function openSettings() {
  await openTab();
  return import("../../www/src/devices/settings");
}

test("a change in one tab neither retunes another nor takes back what that has stored", async () => {
  const [here, there] = [await openSettings(), await openSettings()];
  here.changeTuning({ frequencyHz: 169_650_000 });
  there.changeTuning({ ppm: 12 });
  there.changeSettings({ charset: "de" });
  expect(there.settings.value.tuning.frequencyHz).toBe(439_987_500);
  expect((await openSettings()).settings.value).toMatchObject({
    tuning: { frequencyHz: 169_650_000, ppm: 12 },
    charset: "de",
  });
});

test("an invalid stored field takes its default, and costs none of the others", async () => {
  localStorage.setItem("pagerlab.live", '{"tuning":{"frequencyHz":"x","sampleRate":7,"ppm":-12},"charset":"zz"}');
  const { settings, chosenCharset } = await openSettings();
  expect(settings.value.tuning).toMatchObject({ frequencyHz: 439_987_500, sampleRate: 2_400_000, ppm: -12 });
  expect(chosenCharset()).toBe("ascii");
});
