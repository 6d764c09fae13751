// The package's public names. The module's other exports serve the page alone.
export { decodeRecording, describe, encode, explainWord, flip, modes, modulate, pagesOf } from "./pagerlab.js";
