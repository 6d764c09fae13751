// The address after the hash, `#/view/path?name=value`. Browsers never send that part to a server.

import { signal } from "@preact/signals";
import { useCallback } from "preact/hooks";
import { usePart } from "./watch";

export interface Route {
  view: string;
  path: string[];
  params: URLSearchParams;
}

export interface ViewProps {
  /** The parts of the address after the view's name. */
  path: string[];
}

const FIRST_VIEW = "encode";
/** Safari throws when the address is replaced more than 100 times in 30 seconds. */
const WRITE_INTERVAL_MS = 350;
/** Replacing the address takes the browser some milliseconds, so it waits until the change has been painted. */
const WRITE_DELAY_MS = 60;

function decode(segment: string) {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function parse(hash: string): Route {
  const [, place = "", query = ""] = /^#?([^?]*)\??(.*)$/s.exec(hash) ?? [];
  const [view = FIRST_VIEW, ...path] = place.split("/").filter(Boolean).map(decode);
  return { view, path, params: new URLSearchParams(query) };
}

export function formatRoute({ view, path, params }: Route) {
  const query = params.toString();
  return `#/${[view, ...path].map(encodeURIComponent).join("/")}${query && `?${query}`}`;
}

export const route = signal(parse(location.hash));

/** Where the reader last was in each view, so that its tab leads back to their work. */
export const lastAddress = new Map<string, string>();

/** Keeps the route and the address bar in step. It gives the function that has the route written there soon. */
function followAddress(): () => void {
  let writtenHash = location.hash;
  let writtenAt = -Infinity;
  let pending: number | undefined;

  const write = () => {
    clearTimeout(pending);
    pending = undefined;
    // A link was followed and its event is still to come: the old view's state must not overwrite it.
    if (location.hash !== writtenHash) return;
    history.replaceState(history.state, "", formatRoute(route.value));
    writtenHash = location.hash;
    writtenAt = performance.now();
  };
  addEventListener("hashchange", () => {
    writtenHash = location.hash;
    route.value = parse(location.hash);
  });
  // Back must lead to what was last on screen, so the address is made whole before a link is followed.
  addEventListener(
    "click",
    ({ target }) => pending !== undefined && target instanceof Element && target.closest("a[href]") && write(),
    { capture: true },
  );
  return () => {
    pending ??= window.setTimeout(write, Math.max(WRITE_DELAY_MS, writtenAt + WRITE_INTERVAL_MS - performance.now()));
  };
}

const writeSoon = followAddress();

/** Changes parameters of the address, with no new entry in the history. `undefined` removes one. */
export function setUrlParams(changes: Record<string, string | undefined>) {
  const current = route.peek();
  const params = new URLSearchParams(current.params);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) params.delete(name);
    else params.set(name, value);
  }
  if (params.toString() === current.params.toString()) return;
  route.value = { ...current, params };
  writeSoon();
}

/** State that lives in the address, so that a link restores it. The fallback is left out of the address. */
export function useUrlParam(name: string, fallback = ""): [string, (value: string) => void] {
  const value = usePart(() => route.value.params.get(name) ?? fallback);
  const set = useCallback(
    (next: string) => setUrlParams({ [name]: next === fallback ? undefined : next }),
    [name, fallback],
  );
  return [value, set];
}
