import { effect, signal } from "@preact/signals";
import { transfer } from "comlink";
import type { AudioDevice } from "../../devices/audio/input";
import type { DemoWorker } from "../../devices/demo/demo.worker";
import type { DongleIdentity } from "../../devices/dongle/picker";
import { startDongle } from "../../devices/dongle/run";
import type { DongleReport } from "../../devices/dongle/source";
import type { Tuning } from "../../devices/dongle/tuning";
import { settings } from "../../devices/settings";
import { Supervisor } from "../../workers/supervisor";

export type Source = "dongle" | "audio" | "demo";

/** While Scan for channels runs, the frequency that it wants in place of the user's. */
export const searchedHz = signal<number | undefined>(undefined);

function wantedTuning(): Tuning {
  const { tuning } = settings.value;
  return { ...tuning, frequencyHz: searchedHz.value ?? tuning.frequencyHz };
}

/** A source that is feeding the decoder. */
export interface Running {
  stop(): Promise<void>;
  audioDevice?: AudioDevice;
}

export async function runDongle(identity: DongleIdentity, port: MessagePort, report: (report: DongleReport) => void) {
  let tuning = wantedTuning();
  const dongle = await startDongle(identity, tuning, port, report);
  const stopFollowing = effect(() => {
    if (JSON.stringify(tuning) === JSON.stringify(wantedTuning())) return;
    tuning = wantedTuning();
    dongle.retune(tuning);
  });
  return {
    async stop() {
      stopFollowing();
      await dongle.stop();
    },
  };
}

export async function runDemo(port: MessagePort): Promise<Running> {
  const worker = new Supervisor<DemoWorker>(
    () => new Worker(new URL("../../devices/demo/demo.worker.ts", import.meta.url), { type: "module" }),
  );
  await worker.first((demo) => demo.start(transfer(port, [port])));
  return { stop: async () => worker.end() };
}
