/** Reads and writes lists, which at their largest would hold the page up for seconds. */
import { expose } from "comlink";
import type { Rule } from "#receiver";
import { loadReceiver } from "../../wasm/receiver";

const calls = {
  /** Gives a `NameList` as JSON. */
  async read(file: Blob): Promise<string> {
    const { mostNameBytes, readNames } = await loadReceiver();
    // One byte past the limit is enough for the list to be refused as too long.
    return readNames(new Uint8Array(await file.slice(0, mostNameBytes() + 1).arrayBuffer()));
  },
  async write(rules: Rule[]): Promise<Blob> {
    return new Blob([(await loadReceiver()).writeNames(rules)], { type: "text/csv" });
  },
};

export type ListCalls = typeof calls;
expose(calls);
