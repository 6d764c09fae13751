/** The Worker that decodes. WebAssembly cannot recover from a trap, so after one the Worker is replaced. */
import { type Remote, wrap } from "comlink";
import type { Calls } from "./decode.worker";

interface Connection {
  worker: Worker;
  calls: Remote<Calls>;
  /** How to fail each call that has not been answered. */
  unanswered: Set<(error: Error) => void>;
}

let connection: Connection | undefined;

function connect(): Connection {
  const worker = new Worker(new URL("./decode.worker.ts", import.meta.url), { type: "module" });
  worker.addEventListener("error", () => abandon(new Error("the decoder could not be loaded. Check the connection")));
  return { worker, calls: wrap<Calls>(worker), unanswered: new Set() };
}

/** Ends the Worker, whatever it is doing. The next call starts a new one. */
export function abandon(reason: Error) {
  const old = connection;
  connection = undefined;
  old?.worker.terminate();
  for (const fail of old?.unanswered ?? []) fail(reason);
}

export function ask<T>(call: (calls: Remote<Calls>) => Promise<T>): Promise<T> {
  connection ??= connect();
  const { calls, unanswered } = connection;
  return new Promise((resolve, reject) => {
    unanswered.add(reject);
    call(calls)
      .then(resolve, (error: unknown) => {
        if (!(error instanceof Error && error.name === "RuntimeError")) return reject(error);
        abandon(Object.assign(new Error("it is malformed in a way that stopped the decoder"), { name: "Malformed" }));
      })
      .finally(() => unanswered.delete(reject));
  });
}
