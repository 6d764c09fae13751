import { expect, test } from "vitest";
import { OFF_CENTRE_HZ, SAMPLE_RATES } from "../../www/src/devices/dongle/tuning";
import { EVERYWHERE, rangesOf } from "../../www/src/devices/regions";
import { placeBand, stopsOver } from "../../www/src/views/live/finder/placing";

test("a round covers every preset and band at every sample rate", () => {
  const ranges = rangesOf(EVERYWHERE);
  for (const rate of SAMPLE_RATES) {
    const middles = stopsOver(ranges, rate).map((hz) => hz - OFF_CENTRE_HZ);
    const channels = ranges.flatMap(([low, high]) =>
      Array.from({ length: 1 + (high - low) / 12_500 }, (_, step) => low + 12_500 * step),
    );
    expect(channels.filter((hz) => !middles.some((middle) => Math.abs(hz - middle) < 0.45 * rate))).toEqual([]);
  }
});

test("the band is placed round the chosen channel so that it takes in the most others", () => {
  const channels = [929_012_500, 929_612_500, 930_800_000, 931_062_500, 931_937_500];
  const heard = (wantedHz: number) => {
    const middle = placeBand(wantedHz, channels, 2_400_000) - OFF_CENTRE_HZ;
    return channels.filter((hz) => Math.abs(hz - middle) <= 960_000);
  };
  expect(heard(929_012_500)).toEqual(channels.slice(0, 3));
  expect(heard(931_937_500)).toEqual(channels.slice(2));
  expect(placeBand(169_650_180, [169_650_180, 439_987_500], 2_400_000)).toBe(169_650_000);
});
