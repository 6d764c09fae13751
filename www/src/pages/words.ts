/** How the table writes its values. */
import type { Mode } from "#receiver";
import { clock } from "../ui";
import { modeInfo } from "../wasm/modes";
import type { PageRow } from "./row";

export function modeLabel(mode: Mode): string {
  return modeInfo(mode).label;
}

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });
const DAY = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short" });

/** The time of day, or the time into the recording. */
export function timeText({ receivedAt, reception }: PageRow): string {
  return receivedAt === undefined ? clock(reception.page.time, 1) : CLOCK.format(receivedAt);
}

export function dayText(ms: number): string {
  return DAY.format(ms);
}

/** To the nearest 100 Hz, which is about as well as a carrier is measured. */
export function megahertz(hz: number): string {
  return (hz / 1e6).toFixed(4);
}

function offsetText(hz: number): string {
  return `${hz < -50 ? "−" : "+"}${Math.abs(hz / 1e3).toFixed(1)}`;
}

export function frequencyOf({ reception: { signal }, iq }: PageRow): [value: string, unit: string] | undefined {
  if (signal.frequency_hz != null) return [megahertz(signal.frequency_hz), "MHz"];
  return iq ? [offsetText(signal.offset_hz), "kHz"] : undefined;
}
