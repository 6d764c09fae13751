import { expose, proxy } from "comlink";
import { loadReceiver } from "../../../wasm/receiver";
import { Decoder, type DecoderReport } from "./decoder";

const api = {
  async create(report: (report: DecoderReport) => void) {
    const { Monitor } = await loadReceiver();
    return proxy(new Decoder(new Monitor(), report));
  },
};

export type DecoderWorker = typeof api;
expose(api);
