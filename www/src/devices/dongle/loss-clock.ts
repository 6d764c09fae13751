const WINDOW_SECONDS = 2;
/** Far above a crystal's drift over one window, and above the length of a block. */
const LEAST_LOSS_SECONDS = 0.1;

/**
 * Finds samples that a dongle threw away because nobody read them in time, which it does without a word.
 * Late blocks catch up and lost ones never do, so a loss shows as a lasting rise in the least lag behind the clock.
 */
export class LossClock {
  #heardSeconds = 0;
  #windowSeconds = 0;
  #leastLag = Number.POSITIVE_INFINITY;
  #settledLag: number | undefined;

  /** Counts a block that arrived at `nowSeconds`, and gives the seconds newly found to be lost. */
  count(seconds: number, nowSeconds: number): number {
    this.#heardSeconds += seconds;
    this.#windowSeconds += seconds;
    const lag = nowSeconds - this.#heardSeconds;
    this.#leastLag = Math.min(this.#leastLag, lag);
    this.#settledLag = Math.min(this.#settledLag ?? lag, lag);
    if (this.#windowSeconds < WINDOW_SECONDS) return 0;

    const rise = this.#leastLag - this.#settledLag;
    this.#settledLag = this.#leastLag;
    this.#leastLag = Number.POSITIVE_INFINITY;
    this.#windowSeconds = 0;
    return rise < LEAST_LOSS_SECONDS ? 0 : rise;
  }
}
