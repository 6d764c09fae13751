import { createStore, type Store } from "./store";

function read(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * A value that is remembered in localStorage, or where that is refused lasts as long as the tab.
 * `revive` makes a sound value of whatever is found there. A `shared` value follows changes made in other tabs.
 */
export function remembered<T>(key: string, revive: (stored: unknown) => T, { shared = false } = {}): Store<T> {
  const store = createStore(revive(read(key)));
  if (shared) addEventListener("storage", (event) => event.key === key && store.set(revive(read(key))));
  return {
    ...store,
    set(value) {
      store.set(value);
      try {
        localStorage.setItem(key, JSON.stringify(value));
      } catch {
        // Storage is full or refused: the value still holds until the tab closes.
      }
    },
  };
}

/** One of a few choices, remembered on this device. The first is the default. */
export function createPreference<T extends string>(name: string, choices: readonly [T, ...T[]]): Store<T> {
  return remembered(`pagerlab.${name}`, (stored) => choices.find((choice) => choice === stored) ?? choices[0]);
}
