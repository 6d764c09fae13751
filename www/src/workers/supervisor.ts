import { type Remote, wrap } from "comlink";
import { everySecond } from "./clock";

/**
 * Runs a Worker, which starts at the first call. No call waits for ever on one that did not load, trapped or was ended.
 * WebAssembly cannot recover from a trap, so after one the next call starts a new Worker.
 */
export class Supervisor<Calls> {
  #running: { worker: Worker; calls: Remote<Calls> } | undefined;
  /** How to fail each call that has not been answered. */
  readonly #unanswered = new Set<(error: Error) => void>();
  #idle: ReturnType<typeof setTimeout> | undefined;

  /** With `idleMs`, the Worker ends when it has had nothing to do for that long. */
  constructor(
    private readonly start: () => Worker,
    private readonly idleMs?: number,
  ) {}

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  ask<T>(call: (calls: Remote<Calls>) => Promise<T>): Promise<T> {
    clearTimeout(this.#idle);
    this.#running ??= this.#connect();
    const { calls } = this.#running;
    return new Promise((resolve, reject) => {
      this.#unanswered.add(reject);
      call(calls)
        .then(resolve, (error: unknown) => {
          if (!(error instanceof Error && error.name === "RuntimeError")) return reject(error);
          this.end("it is malformed in a way that stopped the decoder", "Malformed");
        })
        .finally(() => {
          this.#unanswered.delete(reject);
          if (this.idleMs && this.#unanswered.size === 0) this.#idle = setTimeout(() => this.end(), this.idleMs);
        });
    });
  }

  /** As `ask`, for a call without which the Worker is of no use. If it fails, the Worker is ended. */
  first<T>(call: (calls: Remote<Calls>) => Promise<T>): Promise<T> {
    return this.ask(call).catch((error: unknown) => {
      this.end();
      throw error;
    });
  }

  /** As `ask`, for a call that is always short. If it has no answer after `seconds`, the Worker is taken to hang. */
  askWithin<T>(seconds: number, call: (calls: Remote<Calls>) => Promise<T>): Promise<T> {
    const answer = this.ask(call);
    let beats = 0;
    const stopWatching = everySecond(() => {
      if (++beats >= seconds) this.end("the decoder stopped answering, and was restarted. The pages so far are kept");
    });
    return answer.finally(stopWatching);
  }

  /** Ends the Worker, whatever it is doing, and fails its calls with an error of this message and name. */
  end(message = "it was stopped", name = "Error") {
    this.#running?.worker.terminate();
    this.#running = undefined;
    for (const fail of this.#unanswered) fail(Object.assign(new Error(message), { name }));
    this.#unanswered.clear();
  }

  #connect() {
    const worker = this.start();
    worker.addEventListener("error", ({ message }) => {
      // An error that holds up no call is no reason to end a Worker that is receiving.
      if (this.#unanswered.size > 0)
        this.end(message ?? "a part of PagerLab could not be loaded. Check the connection");
    });
    return { worker, calls: wrap<Calls>(worker) };
  }
}
