/** How the view writes lengths and rates. */

import { clock } from "../../ui";

export function duration(seconds: number): string {
  return seconds < 60 ? `${seconds.toFixed(1)} s` : `${clock(seconds)} ${seconds < 3599.5 ? "min" : "h"}`;
}

export function rateText(rate: number, iq: boolean): string {
  if (!iq) return `${rate / 1e3} kHz`;
  return rate < 1e6 ? `${rate / 1e3} kS/s` : `${rate / 1e6} MS/s`;
}
