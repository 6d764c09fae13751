// The Live view's receiver by itself, where minutes of signal need not take minutes.

import { expect, test } from "vitest";
import { Monitor, SimulatedBand } from "#receiver";
import { textTo } from "../support/codec";

test("exactly the last 30 seconds are saved, in order", () => {
  const rate = 8000;
  const monitor = new Monitor();
  monitor.start({ kind: "audio", rate }, "ascii");
  for (let second = 0; second < 47; second++) monitor.pushAudio(new Float32Array(rate).fill(second / 32768));
  const samples = Buffer.concat(monitor.save("wav", "signal", 0)).subarray(44);
  expect(samples.length).toBe(2 * 30 * rate);
  const seconds = Array.from({ length: 30 }, (_, second) => samples.readInt16LE(2 * rate * second));
  expect(seconds).toEqual(seconds.map((_, second) => 17 + second));
});

test("each page keeps its own transmission, across a gap in the samples", () => {
  const rate = 48_000;
  const monitor = new Monitor();
  const ids = (["pocsag2400", "flex1600/2"] as const).map((mode) => {
    const band = new SimulatedBand(rate, -40, 1);
    const seconds = Math.ceil(band.send(mode, textTo(8, mode), 9000, -10));
    monitor.start({ kind: "iq", rate, centre_hz: undefined }, "ascii");
    const receptions = [...monitor.pushIq(band.read(rate * seconds)), ...monitor.finish()];
    expect(receptions.map(({ page }) => page.text)).toEqual([mode]);
    return receptions[0]?.burst ?? -1;
  });
  expect(ids.map((id) => monitor.burst(id)?.transmission.mode)).toEqual(["pocsag2400", "flex1600/2"]);
});

test("a page that a gap cuts short is marked as damaged, wherever the cut falls", () => {
  const rate = 48_000;
  const text = "Twenty characters...and as many again...";
  const band = new SimulatedBand(rate, -40, 1);
  const samples = band.read(Math.ceil(rate * band.send("pocsag512", textTo(8, text), 9000, -10)));
  const monitor = new Monitor();
  const pages = [];
  // Every third bit of four words in the middle of the message.
  for (let bit = 800; bit < 930; bit += 3) {
    const pairs = Math.round((bit * rate) / 512);
    monitor.start({ kind: "iq", rate, centre_hz: undefined }, "ascii");
    pages.push(...[...monitor.pushIq(samples.subarray(0, 2 * pairs)), ...monitor.finish()].map(({ page }) => page));
  }
  expect(pages.filter((page) => page.damaged).length).toBeGreaterThan(10);
  expect(pages.filter((page) => !page.damaged)).toEqual([]);
});

test("what a monitor forgets can be neither saved nor inspected, and it goes on receiving", () => {
  const rate = 48_000;
  const [monitor, band] = [new Monitor(), new SimulatedBand(rate, -40, 1)];
  monitor.start({ kind: "iq", rate, centre_hz: undefined }, "ascii");
  const hear = (text: string) =>
    monitor.pushIq(band.read(rate * Math.ceil(2 + band.send("pocsag2400", textTo(8, text), 9000, -10))));
  const burst = hear("Secret")[0]?.burst ?? -1;
  expect(monitor.burst(burst)).toBeDefined();
  monitor.forget();
  expect([monitor.burst(burst), monitor.keptSeconds()]).toEqual([undefined, 0]);
  expect(hear("Next").map(({ page }) => page.text)).toEqual(["Next"]);
});
