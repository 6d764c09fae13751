/** What Live is doing. Only `session.ts` moves it from one state to the next. */
import { computed, signal } from "@preact/signals";
import type { AudioDevice } from "../../devices/audio/input";
import type { DongleInfo } from "../../devices/dongle/dongle";
import type { Fault } from "../../devices/fault";
import type { Reading } from "./decoder/decoder";
import type { DecoderLink } from "./decoder/link";
import type { Absence } from "./pulse";
import type { Source } from "./source";

export type Session =
  /** Nothing has been started in this tab. */
  | { phase: "idle" }
  | { phase: "starting"; source: Source }
  | { phase: "receiving"; source: Source }
  /** It goes on by itself once the fault is put right. */
  | { phase: "waiting"; source: "dongle"; fault: Fault }
  /** By the user, or else by the fault. */
  | { phase: "stopped"; source: Source; fault?: Fault };

/** What is known of the source in use, or of the last one. */
interface Device {
  dongle?: DongleInfo;
  /** The dongle may be tuned to half or twice the frequency. */
  doubtfulOctave?: boolean;
  audio?: { chosen: AudioDevice; all: AudioDevice[] };
}

/** What has gone wrong since the start without ending reception. */
export interface Troubles {
  /** Something else that the user asked for and did not get, such as another source. */
  refusal?: Fault;
  stalls: number;
  /** Signal dropped because decoding fell behind. */
  droppedSeconds: number;
  /** Signal that the dongle never delivered. */
  missedSeconds: number;
  /** How often the decoder had to be replaced, and why the last time. */
  restarts?: { count: number; detail: string };
  /** The times in which the page did not run, oldest first. */
  absences: Absence[];
}

export const NO_TROUBLES: Troubles = { stalls: 0, droppedSeconds: 0, missedSeconds: 0, absences: [] };

export const session = signal<Session>({ phase: "idle" });
export const device = signal<Device>({});
export const troubles = signal(NO_TROUBLES);
export const clipping = signal(false);
export const reading = signal<Reading>();
/** It outlasts a stop, since it holds the last signal and transmissions. */
export const decoder = signal<DecoderLink>();

/** The source that has been started and has not stopped. */
export const activeSource = computed(() => {
  const now = session.value;
  return now.phase === "idle" || now.phase === "stopped" ? undefined : now.source;
});

/** The source whose samples are arriving. */
export const receivingFrom = computed(() => (session.value.phase === "receiving" ? session.value.source : undefined));

/** Why reception has broken off, if it has. */
export const fault = computed(() => ("fault" in session.value ? session.value.fault : undefined));

export function noteTrouble(change: Partial<Troubles>): void {
  troubles.value = { ...troubles.value, ...change };
}
