/** How the view writes lengths and rates. */

/** As `1:02:03`, `2:03` or `0:03.250`. */
export function clock(seconds: number, decimals = 0): string {
  const rounded = Number(Math.max(0, seconds).toFixed(decimals));
  const [hours, minutes] = [Math.floor(rounded / 3600), Math.floor(rounded / 60) % 60];
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, "0");
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, "0")}:${rest}` : `${minutes}:${rest}`;
}

export function duration(seconds: number): string {
  return seconds < 60 ? `${seconds.toFixed(1)} s` : `${clock(seconds)} ${seconds < 3599.5 ? "min" : "h"}`;
}

export function rateText(rate: number, iq: boolean): string {
  if (!iq) return `${rate / 1e3} kHz`;
  return rate < 1e6 ? `${rate / 1e3} kS/s` : `${rate / 1e6} MS/s`;
}
