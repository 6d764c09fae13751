// The address after the hash, `#/view/path?name=value`. Browsers never send that part to a server.

import { useCallback } from "preact/hooks";
import { createStore, useStore } from "./store";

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

export const route = createStore(parse(location.hash));

let writtenHash = location.hash;
let pause: number | undefined;
let unwritten = false;

function write() {
  // A link was followed and its event is still to come: the old view's state must not overwrite it.
  if (location.hash !== writtenHash) return;
  history.replaceState(history.state, "", formatRoute(route.get()));
  writtenHash = location.hash;
  unwritten = false;
}

function writeSoon() {
  unwritten = true;
  if (pause !== undefined) return;
  write();
  pause = window.setTimeout(() => {
    pause = undefined;
    if (unwritten) writeSoon();
  }, WRITE_INTERVAL_MS);
}

addEventListener("hashchange", () => {
  writtenHash = location.hash;
  unwritten = false;
  route.set(parse(location.hash));
});
// A click may follow or copy a link, so the address must be whole by then.
addEventListener("click", () => unwritten && write(), { capture: true });

export function useRoute() {
  return useStore(route);
}

/** Changes parameters of the address, with no new entry in the history. `undefined` removes one. */
export function setUrlParams(changes: Record<string, string | undefined>) {
  const current = route.get();
  const params = new URLSearchParams(current.params);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) params.delete(name);
    else params.set(name, value);
  }
  if (params.toString() === current.params.toString()) return;
  route.set({ ...current, params });
  writeSoon();
}

/** State that lives in the address, so that a link restores it. The fallback is left out of the address. */
export function useUrlParam(name: string, fallback = ""): [string, (value: string) => void] {
  const value = useStore(route, ({ params }) => params.get(name) ?? fallback);
  const set = useCallback(
    (next: string) => setUrlParams({ [name]: next === fallback ? undefined : next }),
    [name, fallback],
  );
  return [value, set];
}
