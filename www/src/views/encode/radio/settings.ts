// The choices that belong to the device on the desk. They last until the view or the kind of radio is left.

import { signal } from "@preact/signals";
import type { DeviceSettings } from "../../../devices/transmitter/transmitter";

export const CABLES = {
  digirig: { label: "Digirig Mobile (RTS)", line: "requestToSend" },
  aioc: { label: "AIOC (DTR)", line: "dataTerminalReady" },
  rts: { label: "Another cable, by RTS", line: "requestToSend" },
  dtr: { label: "Another cable, by DTR", line: "dataTerminalReady" },
} as const;

interface Choices {
  cable: keyof typeof CABLES;
  gainDb: number;
  amplifier: boolean;
  /** As it was typed. */
  ppm: string;
}

export const LOWEST_POWER = { gainDb: 0, amplifier: false };
export const FIRST_CHOICES: Choices = { cable: "digirig", ppm: "", ...LOWEST_POWER };

export const choices = signal(FIRST_CHOICES);
export const choose = (changes: Partial<Choices>) => (choices.value = { ...choices.value, ...changes });

export function deviceSettings({ cable, gainDb, amplifier, ppm }: Choices): DeviceSettings {
  return { line: CABLES[cable].line, gainDb, amplifier, ppm: Number(ppm.replace(",", ".").replace("−", "-")) };
}
