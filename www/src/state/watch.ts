/** Calls `react` after each change of what `read` gives, and not at first. It gives the function that ends this. */
import { computed } from "@preact/signals";

export function watch<T>(read: () => T, react: (now: T, before: T) => void): () => void {
  const watched = computed(read);
  let known = watched.peek();
  return watched.subscribe((now) => {
    const before = known;
    known = now;
    if (now !== before) react(now, before);
  });
}

/** For a component: what `read` gives. It is drawn again when that changes, not whenever a signal behind it does. */
export function usePart<T>(read: () => T): T {
  // `useComputed` would keep its value when only the props that `read` uses have changed.
  return computed(read).value;
}
