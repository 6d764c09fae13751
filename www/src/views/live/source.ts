import { proxy, type Remote, transfer, wrap } from "comlink";
import type { AudioDevice } from "../../devices/audio/input";
import type { DemoWorker } from "../../devices/demo/demo.worker";
import type { DongleWorker } from "../../devices/dongle/dongle.worker";
import type { DongleIdentity } from "../../devices/dongle/picker";
import type { DongleReport } from "../../devices/dongle/source";
import type { Tuning } from "../../devices/dongle/tuning";
import { createStore } from "../../state/store";
import { settings } from "./settings";

export type Source = "dongle" | "audio" | "demo";

/** A dongle that has not closed by then never will. Ending its Worker frees it all the same. */
const CLOSING_MS = 5000;

/** While Find pagers runs, the frequency that it wants in place of the user's. */
export const searchedHz = createStore<number | undefined>(undefined);

function wantedTuning(): Tuning {
  const { tuning } = settings.get();
  return { ...tuning, frequencyHz: searchedHz.get() ?? tuning.frequencyHz };
}

/** A source that is feeding the decoder. */
export interface Running {
  stop(): Promise<void>;
  audioDevice?: AudioDevice;
}

/** Makes the first call to a new Worker. If that fails, or its script never loads, the Worker is ended. */
export async function firstCall<Api, T>(worker: Worker, call: (api: Remote<Api>) => Promise<T>): Promise<T> {
  const broken = new Promise<never>((_, reject) => {
    worker.onerror = (event) => reject(new Error(event.message ?? "A part of PagerLab could not be loaded."));
  });
  try {
    return await Promise.race([call(wrap<Api>(worker)), broken]);
  } catch (error) {
    worker.terminate();
    throw error;
  }
}

export function runDongle(identity: DongleIdentity, port: MessagePort, report: (report: DongleReport) => void) {
  const worker = new Worker(new URL("../../devices/dongle/dongle.worker.ts", import.meta.url), { type: "module" });
  return firstCall<DongleWorker, Running>(worker, async (dongle) => {
    let tuning = wantedTuning();
    await dongle.start(identity, tuning, transfer(port, [port]), proxy(report));
    const follow = () => {
      if (JSON.stringify(tuning) === JSON.stringify(wantedTuning())) return;
      tuning = wantedTuning();
      void dongle.retune(tuning);
    };
    const subscriptions = [settings, searchedHz].map((store) => store.subscribe(follow));
    follow();
    return {
      async stop() {
        for (const unsubscribe of subscriptions) unsubscribe();
        await Promise.race([dongle.stop(), new Promise((resolve) => setTimeout(resolve, CLOSING_MS))]);
        worker.terminate();
      },
    };
  });
}

export function runDemo(port: MessagePort) {
  const worker = new Worker(new URL("../../devices/demo/demo.worker.ts", import.meta.url), { type: "module" });
  return firstCall<DemoWorker, Running>(worker, async (demo) => {
    await demo.start(transfer(port, [port]));
    return { stop: async () => worker.terminate() };
  });
}
