import { onDemand } from "./onDemand";

export type ReceiverModule = typeof import("#receiver");

/** The whole WebAssembly module, receiver and file readers included. */
export const loadReceiver = onDemand(() => import("#receiver"));
