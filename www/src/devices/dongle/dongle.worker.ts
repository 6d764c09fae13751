/** Reads the dongle on a thread with nothing else to do, so that neither drawing nor decoding can starve it. */
import { expose } from "comlink";
import { Feed } from "../feed";
import type { DongleIdentity } from "./picker";
import { type DongleReport, DongleSource } from "./source";
import type { Tuning } from "./tuning";

let source: DongleSource | undefined;

const api = {
  start(identity: DongleIdentity, tuning: Tuning, port: MessagePort, report: (report: DongleReport) => void) {
    source = new DongleSource(identity, tuning, new Feed(port), report);
  },
  retune: (tuning: Tuning) => source?.retune(tuning),
  stop: () => source?.stop(),
};

export type DongleWorker = typeof api;
expose(api);
