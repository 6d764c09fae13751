import { signal } from "@preact/signals";

/** Whether a transmitter failed to confirm that it is off. Every view warns of that until the user has seen to it. */
export const mayStillBeOn = signal(false);
