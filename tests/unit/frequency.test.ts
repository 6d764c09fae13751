import { expect, test } from "vitest";
import { openTab } from "../support/tab";

test("a frequency is read as people type it", async () => {
  await openTab();
  const { parseFrequency } = await import("../../www/src/devices/frequency");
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
  for (const text of ["169650k", "169650", "169,650", "169,650 kHz", "169.65M", "1.6965e8"]) {
    expect(parseFrequency(text), text).toEqual({ hz: 169_650_000 });
  }
  for (const text of ["", ".", "MHz", "DAPNET", "-439", "1.2.3", "439x", "0", "9".repeat(400)]) {
    expect(parseFrequency(text), text).toEqual({ error: expect.stringContaining("Type a frequency") });
  }
  for (const text of ["14.2", "2400", "439.9875 kHz"]) {
    expect(parseFrequency(text), text).toEqual({ error: expect.stringContaining("25 to 1700 MHz") });
  }
});
