import { createStore, type Store } from "../shell/store";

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
        // The log's own notice says that storage is full or refused.
      }
    },
  };
}
