import { createStore } from "../state/store";
import { sameChannel } from "./row";

/** The carriers that Live hears now, in Hz. */
export const heardCarriers = createStore<readonly number[]>([]);

/** Each transmission measures its carrier a little differently, but the page must call one carrier by one name. */
export function carrierAt(hz: number): number {
  return heardCarriers.get().find((carrier) => sameChannel(carrier, hz)) ?? hz;
}
