import { readFileSync } from "node:fs";
import { initSync } from "./pagerlab.js";

initSync({ module: readFileSync(new URL("./pagerlab_bg.wasm", import.meta.url)) });

export * from "./api.js";
