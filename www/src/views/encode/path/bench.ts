// The paths that are kept on this device, and the Worker that measures and shapes.

import type { AudioPath, Transmission } from "#receiver";
import type { Trace } from "../../../inspector";
import { Remembered } from "../../../state/remembered";
import { watch } from "../../../state/watch";
import { loadReceiver } from "../../../wasm/receiver";
import { Supervisor } from "../../../workers/supervisor";
import { pathChanges } from "../Shaping";
import type { BenchCalls } from "./bench.worker";

const IDLE_MS = 30_000;

export const bench = new Supervisor<BenchCalls>(
  () => new Worker(new URL("./bench.worker.ts", import.meta.url), { type: "module" }),
  IDLE_MS,
);

export const paths = new Remembered<AudioPath[]>(
  "pagerlab.paths",
  (stored) => (Array.isArray(stored) ? stored.filter((path) => typeof path?.name === "string") : []),
  { shared: true },
);
watch(
  () => paths.value,
  () => pathChanges.value++,
);

/** Keeps a path under its name, or with a number after that where another has it. It gives the name. */
export function keepPath(path: AudioPath, replaces?: string) {
  const others = (kept: AudioPath[]) => kept.filter(({ name }) => name !== replaces);
  const stem = path.name.trim() || "My radio";
  let name = stem;
  for (let number = 2; others(paths.value).some((other) => other.name === name); number++) name = `${stem} ${number}`;
  paths.change((kept) => [...others(kept), { ...path, name }]);
  return name;
}

export type Outcome = Awaited<ReturnType<typeof shape>>;

export async function shape({ path: name, transmission }: { path: string; transmission: Transmission }) {
  const { typicalPaths, soundRate } = await loadReceiver();
  const measured = paths.value.find((path) => path.name === name);
  const path = measured ?? typicalPaths().find((path) => path.name === name);
  if (!path)
    throw new Error(`the path “${name}” is not on this device. Choose another under Radio, or open its file there`);
  const { sound, deviation, arrives, faster } = await bench.ask((calls) => calls.shape(transmission, path));
  const timing = { rate: soundRate(), start: sound.start };
  const traces: Trace[] = [
    { label: "The sound that is played", samples: sound.samples, reach: 1, ...timing },
    {
      label: `The deviation that it should give, ±${(path.limit_hz / 1000).toFixed(1)} kHz`,
      samples: deviation,
      reach: path.limit_hz,
      ...timing,
    },
  ];
  return { sound, arrives, faster, traces, isMeasured: measured !== undefined };
}
