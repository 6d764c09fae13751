// What the user has said that they may do. It is never read from the address or from storage, nor written there.

import { signal } from "@preact/signals";
import { parseHertz } from "#core";
import type { Channel } from "#receiver";
import { errorText, sentence } from "../../ui";
import { parseRadioFrequency } from "../../wasm/hertz";
import type { ReceiverModule } from "../../wasm/receiver";

interface Permit {
  /** The frequency as it was typed. */
  typed: string;
  /** What that was read as, or else why it is refused. */
  channel?: Channel;
  refusal?: string;
  licensed: boolean;
  /** Whether this frequency, outside the amateur bands, has been confirmed once more. */
  confirmed: boolean;
}

const NONE: Permit = { typed: "", licensed: false, confirmed: false };

export const permit = signal(NONE);

function read(typed: string, { channelAt }: ReceiverModule) {
  if (!typed.trim()) return {};
  const hz = parseRadioFrequency(typed);
  if (hz === undefined) return { refusal: "Give megahertz, such as 439.9875." };
  try {
    // The comma in 433,920 may have been taken for a mark between thousands of hertz.
    return { channel: channelAt((hz < 1e6 && parseHertz(`${typed} MHz`)) || hz) };
  } catch (error) {
    return { refusal: sentence(errorText(error)) };
  }
}

export function typeFrequency(typed: string, wasm: ReceiverModule) {
  permit.value = { typed, ...read(typed, wasm), licensed: permit.value.licensed, confirmed: false };
}

export const declareLicence = (licensed: boolean) => (permit.value = { ...permit.value, licensed });
export const confirmFrequency = () => (permit.value = { ...permit.value, confirmed: true });
export const withdrawPermit = () => (permit.value = NONE);

/** What the user has still to do before anything may be sent. */
export function lacking({ channel, licensed, confirmed }: Permit) {
  if (!channel) return "frequency";
  if (!licensed) return "licence";
  return channel.allocation === "amateur" || confirmed ? undefined : "confirmation";
}
