// The package's public names. The module's other exports serve the page alone.
export { decode, describe, encode, explainWord, flip, modes, modulate, pagesOf } from "./pagerlab.js";
