// Decodes a phone's microphone, away from the page's thread.

import { expose } from "comlink";
import type { Page, Reception } from "#receiver";
import { drainFeed } from "../../../devices/feed";
import { errorText } from "../../../ui/errorText";
import { loadReceiver } from "../../../wasm/receiver";

export type ListenerReport = { type: "page"; page: Page } | { type: "dropped" } | { type: "crashed"; detail: string };

async function listen(port: MessagePort, report: (report: ListenerReport) => void) {
  const monitor = new (await loadReceiver()).Monitor();
  let running = false;
  const hand = (decode: () => Reception[]) => {
    try {
      for (const { page } of decode()) report({ type: "page", page });
    } catch (error) {
      port.close();
      report({ type: "crashed", detail: errorText(error) });
    }
  };
  drainFeed(
    port,
    ({ stream, samples }) =>
      hand(() => {
        if (!running) monitor.start({ kind: "audio", rate: stream.rate }, "ascii");
        running = true;
        return monitor.pushAudio(samples as Float32Array);
      }),
    // A receiver that was fed across a gap could join halves of two pages, so the next block starts a new one.
    () => {
      running = false;
      hand(() => monitor.finish());
      report({ type: "dropped" });
    },
  );
}

export type Listen = typeof listen;

expose(listen);
