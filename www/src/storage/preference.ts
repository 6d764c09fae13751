import { createStore, type Store } from "../shell/store";

/**
 * A small value in localStorage that all tabs share. `revive` makes a sound value of whatever is found there.
 * Where storage is refused, the value lasts as long as the tab.
 */
export function preference<T>(key: string, revive: (stored: unknown) => T): Store<T> {
  const read = () => {
    try {
      return revive(JSON.parse(localStorage.getItem(key) ?? "null"));
    } catch {
      return revive(null);
    }
  };
  const value = createStore(read());
  let fromOtherTab = false;
  value.subscribe(() => {
    try {
      if (!fromOtherTab) localStorage.setItem(key, JSON.stringify(value.get()));
    } catch {
      // The log's own notice already says that storage is full or refused.
    }
  });
  addEventListener("storage", (event) => {
    if (event.key !== key) return;
    fromOtherTab = true;
    value.set(read());
    fromOtherTab = false;
  });
  return value;
}
