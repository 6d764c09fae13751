import { type Mode, type ModeInfo, modes } from "#core";
import { once } from "../state/once";

const known = once(() => modes());

/** A mode's name for people, and its figures. */
export function modeInfo(mode: Mode): ModeInfo {
  return known().find((info) => info.mode === mode) as ModeInfo;
}
