// Runs the error curve's experiment, away from the page's thread.

import { expose, proxy } from "comlink";
import { loadReceiver } from "../../../wasm/receiver";

const STEP_MS = 250;

async function begin(seed: number) {
  const curve = new (await loadReceiver()).ErrorCurve(seed);
  return proxy(() => {
    const deadline = performance.now() + STEP_MS;
    let goesOn = true;
    while (goesOn && performance.now() < deadline) goesOn = curve.step();
    return { points: curve.points(), done: !goesOn };
  });
}

export type Begin = typeof begin;

expose(begin);
