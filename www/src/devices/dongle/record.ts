import type { Hints } from "#receiver";
import { DeviceError } from "../fault";
import { drainFeed } from "../feed";
import { settings } from "../settings";
import { pickDongle } from "./picker";
import { startDongle } from "./run";

/** The lowest rate, which is wide enough for one channel and seldom loses samples. */
const RATE = 240_000;

/**
 * Records one channel from before `during` is called until it has settled. Call it during a click. The transmitter is
 * close, so the gain is the lowest. The crystal's correction is Live's.
 */
export async function recordChannel(
  frequencyHz: number,
  during: () => Promise<unknown>,
): Promise<{ bytes: Blob; hints: Hints }> {
  const identity = await pickDongle();
  const tuning = { frequencyHz, sampleRate: RATE, gainDb: 0, ppm: settings.value.tuning.ppm, biasTee: false };
  const { port1, port2 } = new MessageChannel();
  const blocks: BlobPart[] = [];
  let [centreHz, isWhole] = [frequencyHz, true];
  let fail: (error: unknown) => void = () => {};
  const failed = new Promise<never>((_, reject) => (fail = reject));
  const flowing = new Promise<void>((resolve) =>
    drainFeed(
      port1,
      ({ stream, samples }) => {
        if (stream.kind === "iq") centreHz = stream.centreHz;
        blocks.push(samples);
        resolve();
      },
      () => (isWhole &&= blocks.length === 0),
    ),
  );
  const dongle = await startDongle(identity, tuning, port2, (report) => {
    if (report.type === "failed" || report.type === "waiting")
      fail(new DeviceError(report.fault.kind, report.fault.detail));
    if (report.type === "lost") isWhole = false;
  });
  try {
    await Promise.race([failed, flowing.then(during)]);
    if (!isWhole) throw new Error("the dongle lost samples, which spoils a measurement. Try again");
    return { bytes: new Blob(blocks), hints: { format: "cu8", rate: RATE, centre_hz: centreHz } };
  } finally {
    await dongle.stop();
    port1.close();
  }
}
