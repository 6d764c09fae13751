/** How the table writes its values. */
import type { Mode } from "#receiver";
import { clock } from "../ui/prose";
import { modeInfo } from "../wasm/modes";
import { carrierAt } from "./carriers";
import type { PageRow } from "./row";

export function modeLabel(mode: Mode): string {
  return modeInfo(mode).label;
}

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });
const DAY = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short" });
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

/** The time of day, or the time into the recording. */
export function timeText({ receivedAt, reception }: PageRow): string {
  return receivedAt === undefined ? clock(reception.page.time, 1) : clockText(receivedAt);
}

export function clockText(ms: number): string {
  return CLOCK.format(ms);
}

export function dayText(ms: number, withYear = false): string {
  return (withYear ? DATE : DAY).format(ms);
}

/** To the nearest 100 Hz, which is about as well as a carrier is measured. */
export function megahertz(hz: number): string {
  return (hz / 1e6).toFixed(4);
}

export function offsetText(hz: number): string {
  return `${hz < -50 ? "−" : "+"}${Math.abs(hz / 1e3).toFixed(1)}`;
}

export function frequencyOf({ reception, iq, receivedAt }: PageRow): [value: string, unit: string] | undefined {
  const { frequency_hz: hz, offset_hz } = reception.signal;
  if (hz != null) return [megahertz(receivedAt === undefined ? hz : carrierAt(hz)), "MHz"];
  return iq ? [offsetText(offset_hz), "kHz"] : undefined;
}
