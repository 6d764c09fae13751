import { type Signal, signal } from "@preact/signals";

type Area = "localStorage" | "sessionStorage";

function read(area: Area, key: string): unknown {
  try {
    return JSON.parse(globalThis[area].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** A signal whose value is kept in localStorage, or where that is refused lasts as long as the tab. */
export class Remembered<T> {
  readonly #held: Signal<T>;
  readonly #mayStore: () => boolean;
  readonly #area: Area;

  /**
   * `revive` makes a valid value of whatever is found there. A `shared` value follows changes made in other tabs.
   * While `mayStore` says no, a change takes the value out of storage. In the `area` sessionStorage, it lasts through a
   * reload and no longer than the tab.
   */
  constructor(
    private readonly key: string,
    private readonly revive: (stored: unknown) => T,
    { shared = false, mayStore = (): boolean => true, area = "localStorage" as Area } = {},
  ) {
    this.#mayStore = mayStore;
    this.#area = area;
    this.#held = signal(revive(read(area, key)));
    if (!shared) return;
    addEventListener("storage", (event) => {
      if (event.key === key) this.#held.value = revive(read(area, key));
    });
  }

  get value(): T {
    return this.#held.value;
  }

  readonly set = (value: T) => this.change(() => value);

  /** `edit` is applied to this tab's value and to the stored one, so what another tab has changed there stays. */
  change(edit: (old: T) => T): void {
    try {
      const storage = globalThis[this.#area];
      if (this.#mayStore()) storage.setItem(this.key, JSON.stringify(edit(this.revive(read(this.#area, this.key)))));
      else storage.removeItem(this.key);
    } catch {
      // Storage is full or refused: the value still holds until the tab closes.
    }
    this.#held.value = edit(this.#held.peek());
  }
}

/** One of a few choices, remembered on this device. The first is the default. */
export function createPreference<T extends string>(name: string, choices: readonly [T, ...T[]]): Remembered<T> {
  return new Remembered(`pagerlab.${name}`, (stored) => choices.find((choice) => choice === stored) ?? choices[0]);
}
