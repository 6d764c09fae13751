// What the three kinds of transmitter have in common. They only talk to their devices: the safety rules are in operator.ts.

import type { Keying, ModemFault } from "#receiver";
import { errorText } from "../../ui/errorText";

/** The choices that belong to one device. None of them comes from a link or from storage. */
export interface DeviceSettings {
  /** A HackRF's transmit gain. */
  gainDb: number;
  /** A HackRF's amplifier. */
  amplifier: boolean;
  /** How fast a HackRF's crystal runs. */
  ppm: number;
  /** The serial line that keys a radio. */
  line: "requestToSend" | "dataTerminalReady";
}

/**
 * Keys the transmitter, and resolves when the last of the signal has left. It leaves releasing to its caller, and keys
 * nothing once it has been aborted. It gives `onStart` a clock of the seconds of the signal that have left.
 */
export type Send = (onStart: (elapsed: () => number) => void) => Promise<void>;

export interface Transmitter {
  /** What the device calls itself, if it can say. */
  readonly name?: string;
  /** Whether it goes to the frequency that it is given. If not, the user tunes the radio. */
  readonly tunes: boolean;
  /** Does all that can be done without keying. */
  prepare(keying: Keying, hz: number, settings: DeviceSettings, abort: AbortSignal): Promise<Send>;
  /**
   * Resolves when the transmitter is off, and rejects if that is not certain. The request that unkeys is made before
   * the first `await`, since a page that is closing gets no further.
   */
  release(): Promise<void>;
  /** Gives the device back to the system. It never rejects. */
  close(): Promise<void>;
}

/** What a transmitter is given when it is opened. */
export interface Host {
  /** Aborted if the user leaves while it opens. */
  abort: AbortSignal;
  onUnplugged(): void;
}

/** A request can fail before the browser tells of the unplugging, so a closed device is watched this much longer. */
export const UNPLUG_NEWS_SECONDS = 1;

/** Shows the browser's picker, so call it during a click. What it gives opens the chosen device, and sends nothing. */
export type Pick = () => Promise<(host: Host) => Promise<Transmitter>>;

export type RadioFaultKind =
  | ModemFault
  | "insecure-origin"
  | "no-webserial"
  | "no-webusb"
  | "picker-cancelled"
  | "port-busy"
  | "usb-denied"
  | "usb-busy"
  | "no-answer"
  | "no-sound"
  | "gap"
  | "time-limit"
  | "unplugged"
  | "not-released"
  | "unexpected";

/** The Encode view has the words and the remedy for each kind. The message is the device's or the browser's own. */
export class RadioFault extends Error {
  constructor(
    readonly kind: RadioFaultKind,
    cause: unknown = "",
  ) {
    super(errorText(cause));
  }

  static from(error: unknown) {
    return error instanceof RadioFault ? error : new RadioFault("unexpected", error);
  }
}

/** Why this browser cannot reach a device by this API at all, if it cannot. */
export function browserFault(api: "serial" | "usb") {
  if (!isSecureContext) return new RadioFault("insecure-origin");
  return navigator[api] ? undefined : new RadioFault(api === "usb" ? "no-webusb" : "no-webserial");
}
