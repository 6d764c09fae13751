import { charsets } from "#core";
import type { Charset } from "#receiver";
import { Remembered } from "../state/remembered";
import { DEFAULT_TUNING, MOST_GAIN_DB, MOST_PPM, SAMPLE_RATES, type Tuning } from "./dongle/tuning";
import { HIGHEST_HZ, LOWEST_HZ } from "./frequency";

export interface Settings {
  tuning: Tuning;
  /** The browser's id of the chosen input; none for the system's default. */
  audioDevice: string | undefined;
  /** The set for all pages, as it was stored. It may be unknown, or "custom". */
  charset: string | undefined;
}

const fieldsOf = (value: unknown) => Object(value) as Record<string, unknown>;
const textOf = (value: unknown) => (typeof value === "string" ? value : undefined);
const within = (value: unknown, least: number, most: number) =>
  typeof value === "number" && value >= least && value <= most ? value : undefined;

/** A field that is missing or unsound takes its default, and costs none of the others. */
function revive(stored: unknown): Settings {
  const { tuning, audioDevice, charset } = fieldsOf(stored);
  const { frequencyHz, sampleRate, gainDb, ppm, biasTee } = fieldsOf(tuning);
  return {
    tuning: {
      frequencyHz: within(frequencyHz, LOWEST_HZ, HIGHEST_HZ) ?? DEFAULT_TUNING.frequencyHz,
      sampleRate: SAMPLE_RATES.find((rate) => rate === sampleRate) ?? DEFAULT_TUNING.sampleRate,
      gainDb: within(gainDb, 0, MOST_GAIN_DB) ?? DEFAULT_TUNING.gainDb,
      ppm: within(ppm, -MOST_PPM, MOST_PPM) ?? DEFAULT_TUNING.ppm,
      biasTee: biasTee === true,
    },
    audioDevice: textOf(audioDevice),
    charset: textOf(charset),
  };
}

/** Each tab has its own, so that two dongles can be on two frequencies. A new tab starts with the last choices. */
export const settings = new Remembered("pagerlab.live", revive);

export function changeSettings(change: Partial<Settings>): void {
  settings.change((old) => ({ ...old, ...change }));
}

export function changeTuning(change: Partial<Tuning>): void {
  settings.change((old) => ({ ...old, tuning: { ...old.tuning, ...change } }));
}

/** The set in which pages are received and stored. */
export function chosenCharset(): Charset {
  return charsets().find(({ charset }) => charset === settings.value.charset)?.charset ?? "ascii";
}
