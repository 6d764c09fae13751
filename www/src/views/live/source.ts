import { effect, signal } from "@preact/signals";
import { proxy, transfer } from "comlink";
import type { AudioDevice } from "../../devices/audio/input";
import type { DemoWorker } from "../../devices/demo/demo.worker";
import type { DongleWorker } from "../../devices/dongle/dongle.worker";
import type { DongleIdentity } from "../../devices/dongle/picker";
import type { DongleReport } from "../../devices/dongle/source";
import type { Tuning } from "../../devices/dongle/tuning";
import { within } from "../../workers/clock";
import { Supervisor } from "../../workers/supervisor";
import { settings } from "./settings";

export type Source = "dongle" | "audio" | "demo";

/** A dongle that has not closed by then never will. Ending its Worker frees it all the same. */
const CLOSING_SECONDS = 5;

/** While Find pagers runs, the frequency that it wants in place of the user's. */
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
  const worker = new Supervisor<DongleWorker>(
    () => new Worker(new URL("../../devices/dongle/dongle.worker.ts", import.meta.url), { type: "module" }),
  );
  let tuning = wantedTuning();
  const dongle = await worker.first((api) => api.start(identity, tuning, transfer(port, [port]), proxy(report)));
  const stopFollowing = effect(() => {
    if (JSON.stringify(tuning) === JSON.stringify(wantedTuning())) return;
    tuning = wantedTuning();
    void dongle.retune(tuning);
  });
  return {
    async stop() {
      stopFollowing();
      await within(CLOSING_SECONDS, dongle.stop()).finally(() => worker.end());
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
