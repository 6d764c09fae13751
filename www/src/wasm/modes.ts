import { type Mode, type ModeInfo, modes } from "#core";

let known: ModeInfo[] | undefined;

/** A mode's name for people, and its figures. */
export function modeInfo(mode: Mode): ModeInfo {
  known ??= modes();
  return known.find((info) => info.mode === mode) as ModeInfo;
}
