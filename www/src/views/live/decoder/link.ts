/** The page's end of the decoder's Worker, which notices when that traps or stops answering. */
import { proxy, type Remote } from "comlink";
import type { LogRow } from "../log";
import { firstCall } from "../source";
import type { Decoder, DecoderReport } from "./decoder";
import type { DecoderWorker } from "./decoder.worker";

/** Longer than any honest work, of which saving 30 seconds of signal is the longest. */
const MOST_SILENT_BEATS = 8;

export interface DecoderLink {
  remote: Remote<Decoder>;
  /** The rows whose bits this decoder may still have. */
  heard: WeakSet<LogRow>;
  /** Settles when the Worker has been given up. Calls to it then never do, so race them with this. */
  lost: Promise<undefined>;
  /** Call it once a second while the decoder is needed. */
  beat(): void;
}

/** After a `crashed` report the Worker has been ended: WebAssembly that has trapped cannot be trusted again. */
export async function startDecoder(onReport: (report: DecoderReport) => void): Promise<DecoderLink> {
  const worker = new Worker(new URL("./decoder.worker.ts", import.meta.url), { type: "module" });
  let silentBeats = 0;
  let giveUp: ((nothing: undefined) => void) | undefined;
  const lost = new Promise<undefined>((resolve) => {
    giveUp = resolve;
  });
  const report = (report: DecoderReport) => {
    silentBeats = 0;
    if (report.type === "crashed") {
      if (!giveUp) return;
      worker.terminate();
      giveUp(undefined);
      giveUp = undefined;
    }
    onReport(report);
  };
  const remote = await firstCall<DecoderWorker, Remote<Decoder>>(worker, (api) => api.create(proxy(report)));
  return {
    remote,
    lost,
    heard: new WeakSet(),
    beat() {
      if (++silentBeats > MOST_SILENT_BEATS) report({ type: "crashed", detail: "It stopped answering." });
      else void remote.ping();
    },
  };
}
