/** What the user asks of a dongle. */
export interface Tuning {
  frequencyHz: number;
  sampleRate: number;
  /** None leaves the gain to the tuner. */
  gainDb: number | null;
  /** How fast the dongle's crystal runs, in parts per million. */
  ppm: number;
  biasTee: boolean;
}

/** Rates that the 28.8 MHz crystal divides to exactly. Above 2.4 MS/s a dongle drops samples. */
export const SAMPLE_RATES: readonly number[] = [240_000, 960_000, 1_024_000, 1_920_000, 2_400_000];
/** The band's middle lies this far below the wanted channel, so that the DC spike falls between two 25 kHz channels. */
export const OFF_CENTRE_HZ = 62_500;
export const MOST_GAIN_DB = 50;
export const MOST_PPM = 200;

export const DEFAULT_TUNING: Tuning = {
  frequencyHz: 439_987_500,
  sampleRate: 2_400_000,
  gainDb: null,
  ppm: 0,
  biasTee: false,
};
