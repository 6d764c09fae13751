/** How the table writes its values. */
import type { Mode } from "#receiver";
import { modeInfo } from "../wasm/modes";
import type { PageRow } from "./row";

export function modeLabel(mode: Mode): string {
  return modeInfo(mode).label;
}

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });
const DAY = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short" });

/** The time of day, or the time into the recording. */
export function timeText({ receivedAt, reception }: PageRow): string {
  if (receivedAt !== undefined) return CLOCK.format(receivedAt);
  const tenths = Math.max(0, Math.round(reception.page.time * 10));
  const [hours, minutes] = [Math.floor(tenths / 36_000), Math.floor(tenths / 600) % 60];
  const seconds = ((tenths % 600) / 10).toFixed(1).padStart(4, "0");
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, "0")}:${seconds}` : `${minutes}:${seconds}`;
}

export function dayText(ms: number): string {
  return DAY.format(ms);
}

/** To the nearest 100 Hz, which is about as well as a carrier is measured. */
export function megahertz(hz: number): string {
  return (hz / 1e6).toFixed(4);
}

export function offsetText(hz: number): string {
  return `${hz < -50 ? "−" : "+"}${Math.abs(hz / 1e3).toFixed(1)}`;
}

export function frequencyOf({ reception: { signal }, iq }: PageRow): [value: string, unit: string] | undefined {
  if (signal.frequency_hz != null) return [megahertz(signal.frequency_hz), "MHz"];
  return iq ? [offsetText(signal.offset_hz), "kHz"] : undefined;
}
