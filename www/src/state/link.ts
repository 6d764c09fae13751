// Every link to the present view is made here, so that no button can forget what another part of the view knows.

import { useLayoutEffect } from "preact/hooks";
import { formatRoute, type Route, route } from "./route";

/** What one part of a view asks of a link to it. */
interface LinkRule {
  /** What it shows though the address does not say so, and which another reader's device would not supply. */
  adds?: Record<string, string>;
  /** The parameters that would give an answer away. */
  hides?: readonly string[];
  /** Whether the view has a figure that `embed=1` shows alone. */
  embeds?: boolean;
}

const rules = new Set<() => LinkRule>();
const inForce = () => [...rules].map((rule) => rule());

/** Holds links to `rule` for as long as the component is shown. */
export function useLinkRule(rule: () => LinkRule) {
  useLayoutEffect(() => {
    rules.add(rule);
    return () => void rules.delete(rule);
  });
}

export const linkTo = (place: Route) => new URL(formatRoute(place), location.href).href;

/** From the route, since the address bar follows late, and an installed page has none. */
export function linkHere(changes: Record<string, string> = {}) {
  const [here, asked] = [route.peek(), inForce()];
  const added: Record<string, string> = Object.assign({}, ...asked.map(({ adds }) => adds));
  const params = new URLSearchParams({ ...added, ...Object.fromEntries(here.params) });
  for (const name of ["embed", ...asked.flatMap(({ hides = [] }) => hides)]) params.delete(name);
  for (const [name, value] of Object.entries(changes)) params.set(name, value);
  return linkTo({ ...here, params });
}

export const hidesAnswers = () => inForce().some(({ hides }) => hides?.length);

/** The HTML that shows the view's figure in another site, if it has one. */
export function embedHere() {
  if (!inForce().some(({ embeds }) => embeds)) return undefined;
  const frame = document.createElement("iframe");
  Object.assign(frame, { src: linkHere({ embed: "1" }), title: document.title, width: "100%", height: "640" });
  return frame.outerHTML;
}
