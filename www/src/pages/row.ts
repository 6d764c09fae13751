import type { Page, Reception } from "#receiver";

/** A page in the table. Rows are never changed: make a new one. */
export interface PageRow {
  /** Unique within one table. */
  id: number;
  reception: Reception;
  /** The file or the device that it came from. */
  origin?: string;
  /** Tells one opened file from another of the same name. */
  file?: number;
  /** Whether it came from IQ, where the carrier's offset tells channels apart even if the centre is unknown. */
  iq?: boolean;
  /** The time of day in Unix milliseconds, shown in place of the time within the recording. */
  receivedAt?: number;
  simulated?: boolean;
}

/** Under half the narrowest channel spacing, and over the scatter of one carrier's measurements. */
const CHANNEL_TOLERANCE_HZ = 5000;

export function sameChannel(aHz: number, bHz: number): boolean {
  return Math.abs(aHz - bHz) <= CHANNEL_TOLERANCE_HZ;
}

/** The carrier's frequency, or failing that its offset in the band; none for audio. */
export function channelHz({ reception: { signal }, iq }: PageRow): number | undefined {
  return signal.frequency_hz ?? (iq ? signal.offset_hz : undefined);
}

export function secondsOf(row: PageRow): number {
  return row.receivedAt === undefined ? row.reception.page.time : row.receivedAt / 1000;
}

export const DAY_MS = 86_400_000;

/** The start of the local day on which it arrived, in Unix milliseconds; none for a recording's. */
export function dayOf({ receivedAt }: PageRow): number | undefined {
  return receivedAt === undefined ? undefined : new Date(receivedAt).setHours(0, 0, 0, 0);
}

/** The other reading of a page that could as well be text as digits. */
export function closeReading({ notes, other_reading }: Page): string | undefined {
  return notes.some(({ finding }) => finding === "close-reading") ? other_reading : undefined;
}
