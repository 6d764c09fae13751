import { type Remote, wrap } from "comlink";

/** A Worker that starts at the first call. WebAssembly cannot recover from a trap, so after one it is replaced. */
export class OnDemand<Calls> {
  #running: { worker: Worker; calls: Remote<Calls> } | undefined;
  /** How to fail each call that has not been answered. */
  readonly #unanswered = new Set<(error: Error) => void>();
  #idle: ReturnType<typeof setTimeout> | undefined;

  /** With `idleMs`, the Worker ends when it has had nothing to do for that long. */
  constructor(
    private readonly start: () => Worker,
    private readonly idleMs?: number,
  ) {}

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

  /** As `ask`, for a call that is always short. If it has no answer after `seconds`, the Worker is taken to hang. */
  askWithin<T>(seconds: number, call: (calls: Remote<Calls>) => Promise<T>): Promise<T> {
    // Ticks are counted, since the clock also runs while the computer sleeps.
    let ticks = 0;
    const watchdog = setInterval(() => {
      if (++ticks >= seconds) this.end("the decoder stopped answering, and was restarted. The pages so far are kept");
    }, 1000);
    return this.ask(call).finally(() => clearInterval(watchdog));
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
    worker.addEventListener("error", () => this.end("the decoder could not be loaded. Check the connection"));
    return { worker, calls: wrap<Calls>(worker) };
  }
}
