export type { Trace } from "./air/traces";
export { Inspector } from "./Inspector";
export type { Scene } from "./scene";
