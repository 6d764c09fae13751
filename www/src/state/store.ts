import { useLayoutEffect, useState } from "preact/hooks";

/** A value that outlives the components that show it. */
export interface Store<T> {
  get(): T;
  set(value: T): void;
  /** Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void;
}

export function createStore<T>(initial: T): Store<T> {
  let current = initial;
  const listeners = new Set<() => void>();
  return {
    get: () => current,
    set(value) {
      if (Object.is(value, current)) return;
      current = value;
      for (const listener of [...listeners]) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}

/** The store's value, or a part of it. The component is drawn again when that changes. */
export function useStore<T>(store: Store<T>): T;
export function useStore<T, Part>(store: Store<T>, pick: (value: T) => Part): Part;
export function useStore<T>(store: Store<T>, pick: (value: T) => unknown = (value) => value) {
  const [, redraw] = useState({});
  const shown = pick(store.get());
  useLayoutEffect(() => {
    const check = () => Object.is(pick(store.get()), shown) || redraw({});
    check();
    return store.subscribe(check);
  });
  return shown;
}
