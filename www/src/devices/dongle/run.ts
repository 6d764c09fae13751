import { proxy, transfer } from "comlink";
import { within } from "../../workers/clock";
import { Supervisor } from "../../workers/supervisor";
import type { DongleWorker } from "./dongle.worker";
import type { DongleIdentity } from "./picker";
import type { DongleReport } from "./source";
import type { Tuning } from "./tuning";

/** A dongle that has not closed by then never will. Ending its Worker frees it all the same. */
const CLOSING_SECONDS = 5;

/** Starts a dongle in a Worker of its own, which feeds its samples into `port`. */
export async function startDongle(
  identity: DongleIdentity,
  tuning: Tuning,
  port: MessagePort,
  report: (report: DongleReport) => void,
) {
  const worker = new Supervisor<DongleWorker>(
    () => new Worker(new URL("./dongle.worker.ts", import.meta.url), { type: "module" }),
  );
  const dongle = await worker.first((api) => api.start(identity, tuning, transfer(port, [port]), proxy(report)));
  return {
    retune: (tuning: Tuning) => void dongle.retune(tuning),
    stop: () => within(CLOSING_SECONDS, dongle.stop()).finally(() => worker.end()),
  };
}
