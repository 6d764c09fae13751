// The package's public names. The module's other exports serve the page alone.
import * as bindings from "./pagerlab.js";

export { decode, describe, explainWord, modes, modulate, pagesOf } from "./pagerlab.js";

export const encode = (mode, messages, options) => bindings.encode(mode, listOf("messages", messages), options);
export const flip = (transmission, flips) => bindings.flip(transmission, listOf("flips", flips));

/** The bindings would take anything else for an empty list. */
function listOf(name, value) {
  if (!Array.isArray(value)) throw new TypeError(`${name} must be an array, even of one`);
  return value;
}
