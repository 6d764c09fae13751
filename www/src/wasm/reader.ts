import { onDemand } from "./onDemand";

export type ReaderModule = typeof import("#reader");

/** The small module that reads, matches and exports received pages. It spares the tab the receiver's memory. */
export const loadReaderModule = onDemand(() => import("#reader"));
