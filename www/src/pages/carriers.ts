import { signal } from "@preact/signals";
import { sameChannel } from "./row";

/** The carriers that Live hears now, in Hz. */
export const heardCarriers = signal<readonly number[]>([]);

/** Each transmission measures its carrier a little differently, but the page must call one carrier by one name. */
export function carrierAt(hz: number): number {
  return heardCarriers.value.find((carrier) => sameChannel(carrier, hz)) ?? hz;
}
