/** Reads the dongle on a thread with nothing else to do, so that neither drawing nor decoding can starve it. */
import { expose, proxy } from "comlink";
import { Feed } from "../feed";
import type { DongleIdentity } from "./picker";
import { type DongleReport, DongleSource } from "./source";
import type { Tuning } from "./tuning";

const api = {
  start: (identity: DongleIdentity, tuning: Tuning, port: MessagePort, report: (report: DongleReport) => void) =>
    proxy(new DongleSource(identity, tuning, new Feed(port), report)),
};

export type DongleWorker = typeof api;
expose(api);
