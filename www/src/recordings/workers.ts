/** The two Workers that read recordings. */
import { Supervisor } from "../workers/supervisor";
import type { DecoderCalls } from "./decode.worker";
import type { PictureCalls } from "./picture.worker";

export const decoder = new Supervisor<DecoderCalls>(
  () => new Worker(new URL("./decode.worker.ts", import.meta.url), { type: "module" }),
);

/**
 * One picture reads hundreds of slices of the file, and leaves megabytes of garbage that only the end of its Worker is
 * sure to free. The wait is long enough to bridge the pauses of someone who zooms.
 */
const PAINTER_IDLE_MS = 2000;

export const painter = new Supervisor<PictureCalls>(
  () => new Worker(new URL("./picture.worker.ts", import.meta.url), { type: "module" }),
  PAINTER_IDLE_MS,
);
