/** What the three simulated transmitters have in common. Their time passes only when they are told so. */
export abstract class Device {
  /** What the host did that the real device would not forgive. */
  readonly breaches: string[] = [];
  /** How long each keying has lasted, in seconds. */
  readonly keyings: number[] = [];
  /** Makes the next request in the course of a transmission fail. */
  failNext = false;
  #keyed = false;

  /** Whether it has been told to stop, or needs no telling. */
  abstract readonly released: boolean;

  get keyed() {
    return this.#keyed;
  }

  protected key(on: boolean) {
    if (on && !this.#keyed) this.keyings.push(0);
    this.#keyed = on;
  }

  advance(seconds: number) {
    if (this.#keyed) this.keyings.push((this.keyings.pop() ?? 0) + seconds);
  }

  protected takeFailure() {
    const failing = this.failNext;
    this.failNext = false;
    return failing;
  }
}
