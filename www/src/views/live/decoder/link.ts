/** The page's end of the decoder's Worker. */
import { proxy, type Remote } from "comlink";
import { Supervisor } from "../../../workers/supervisor";
import type { LogRow } from "../log/rows";
import type { Decoder, DecoderReport } from "./decoder";
import type { DecoderWorker } from "./decoder.worker";

/** Longer than any honest work, of which saving 30 seconds of signal is the longest. */
const SILENCE_SECONDS = 8;

export interface DecoderLink {
  /** For calls whose answer nobody waits for. */
  remote: Remote<Decoder>;
  /** The rows whose bits this decoder may still have. */
  heard: WeakSet<LogRow>;
  /** The answer to a call, or nothing if the decoder is given up first. */
  ask<T>(call: (remote: Remote<Decoder>) => Promise<T>): Promise<T | undefined>;
  /** Call it once a second while the decoder is needed, so that a hang is noticed. */
  beat(): void;
}

/** After a `crashed` report the Worker has been ended: WebAssembly that has trapped cannot be trusted again. */
export async function startDecoder(onReport: (report: DecoderReport) => void): Promise<DecoderLink> {
  const worker = new Supervisor<DecoderWorker>(
    () => new Worker(new URL("./decoder.worker.ts", import.meta.url), { type: "module" }),
  );
  let lost = false;
  const report = (report: DecoderReport) => {
    if (lost) return;
    lost = report.type === "crashed";
    if (lost) worker.end();
    onReport(report);
  };
  const remote = await worker.first((api) => api.create(proxy(report)));
  const hung = () => report({ type: "crashed", detail: "It stopped answering." });
  return {
    remote,
    heard: new WeakSet(),
    async ask(call) {
      try {
        return lost ? undefined : await worker.ask(() => call(remote));
      } catch (error) {
        if (worker.isRunning) throw error;
        hung();
        return undefined;
      }
    },
    beat: () => void (lost || worker.askWithin(SILENCE_SECONDS, () => remote.ping()).catch(hung)),
  };
}
