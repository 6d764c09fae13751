// What the user has said that they may do. It is never read from the address or from storage, nor written there.

import { signal } from "@preact/signals";
import type { Channel } from "#receiver";
import { errorText, sentence } from "../../ui";
import type { ReceiverModule } from "../../wasm/receiver";
import { readFrequency } from "../frequency";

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

function read(typed: string, { channelAt }: ReceiverModule): Pick<Permit, "channel" | "refusal"> {
  if (!typed.trim()) return {};
  const hz = readFrequency(typed);
  if (hz === undefined) return { refusal: "Give megahertz, such as 439.9875." };
  try {
    return { channel: channelAt(hz) };
  } catch (error) {
    return { refusal: sentence(errorText(error)) };
  }
}

/** A licence is for one frequency, so another must be declared anew. */
export function typeFrequency(typed: string, wasm: ReceiverModule) {
  const [before, found] = [permit.value, read(typed, wasm)];
  const isSame = found.channel !== undefined && found.channel.hz === before.channel?.hz;
  permit.value = { typed, ...found, licensed: isSame && before.licensed, confirmed: isSame && before.confirmed };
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
