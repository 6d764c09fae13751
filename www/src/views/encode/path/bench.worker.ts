// Measures recordings and shapes sounds, away from the page's thread.

import { expose } from "comlink";
import type { AudioPath, Hints, Mode, Transmission } from "#receiver";
import { loadReceiver } from "../../../wasm/receiver";

const calls = {
  async measure(bytes: Blob, hints: Hints, channelHz?: number) {
    return (await loadReceiver()).measureRecording(bytes, hints, channelHz);
  },
  /** Where it would not arrive, `faster` is the slowest mode in which it would. */
  async shape(transmission: Transmission, path: AudioPath) {
    const { shapeForPath, modes } = await loadReceiver();
    const shaped = shapeForPath(transmission, path);
    const speeds = modes().flatMap(({ mode, protocol }) => (protocol === "pocsag" ? [mode] : []));
    const others = shaped.arrives ? [] : speeds.slice(speeds.indexOf(transmission.mode) + 1);
    return { ...shaped, faster: others.find((mode) => shapeForPath({ ...transmission, mode }, path).arrives) };
  },
  async typicalSequence(mode: Mode, capcode: number, numeric: boolean) {
    return (await loadReceiver()).typicalSequence(mode, capcode, numeric);
  },
};

export type BenchCalls = typeof calls;

expose(calls);
