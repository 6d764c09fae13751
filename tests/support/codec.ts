// The built codec in Node, for tests that start from a transmission and not from a form.

import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { encode, initSync, type Message, type Mode, type Transmission } from "#receiver";

initSync({ module: readFileSync(new URL("../../www/generated/receiver/pagerlab_bg.wasm", import.meta.url)) });

export const textTo = (capcode: number, text: string): Message => ({
  capcodes: [capcode],
  content: { kind: "alpha", text },
});

export const transmissionOf = (mode: Mode, ...messages: Message[]) => encode(mode, messages);

/** The address at which the inspector shows this transmission by itself. */
export function inspectorAddress(transmission: Transmission) {
  return `#/inspect?t=${deflateSync(JSON.stringify({ transmission, charset: "ascii" })).toString("base64url")}`;
}
