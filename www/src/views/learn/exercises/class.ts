// What a class is handed: each student's link and recording.

import { type ExerciseSheet, saveTestSignal } from "#receiver";
import { linkTo } from "../../../state/link";

export const MOST_STUDENTS = 300;
export const MOST_SEED = 999_999_999;
const RECORDING_RATE = 22_050;

export const studentLink = (seed: number, student: number) =>
  linkTo({
    view: "learn",
    path: ["exercises"],
    params: new URLSearchParams({ seed: String(seed), student: String(student) }),
  });

export const recordingName = (seed: number, student: number) =>
  `class-${seed}-sheet-${String(student).padStart(2, "0")}.wav`;

export function recordingOf({ recorded, ebn0_db, noise_seed }: ExerciseSheet) {
  return new Blob(saveTestSignal(recorded, { rate: RECORDING_RATE }, { ebn0_db, seed: noise_seed }, {}, ""), {
    type: "audio/wav",
  });
}

/** Every student's recording and link, as one ZIP file. */
export async function handouts(seed: number, sheets: ExerciseSheet[]) {
  const { zipSync, strToU8 } = await import("fflate");
  const links = sheets.map((_, index) => `${index + 1}\t${studentLink(seed, index + 1)}\n`);
  const files: Record<string, Uint8Array> = { "links.txt": strToU8(links.join("")) };
  for (const [index, sheet] of sheets.entries()) {
    files[recordingName(seed, index + 1)] = new Uint8Array(await recordingOf(sheet).arrayBuffer());
  }
  // Noise does not compress.
  return new Blob([zipSync(files, { level: 0 }) as Uint8Array<ArrayBuffer>], { type: "application/zip" });
}
