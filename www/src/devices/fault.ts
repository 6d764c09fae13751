/** What can go wrong with a dongle or an audio input. `FaultNotice` has the words and the remedy for each. */
export type FaultKind =
  | "no-webusb"
  | "insecure-origin"
  | "picker-cancelled"
  | "access-denied"
  | "device-busy"
  | "unsupported-tuner"
  | "no-lock"
  | "stalled"
  | "unplugged"
  | "microphone-refused"
  | "microphone-missing"
  | "microphone-busy"
  | "microphone-lost"
  | "unexpected";

/** Plain data, so that it can cross from a Worker. */
export interface Fault {
  kind: FaultKind;
  /** The browser's or the driver's own words. */
  detail?: string;
}

export class DeviceError extends Error {
  readonly kind: FaultKind;

  constructor(kind: FaultKind, cause?: unknown) {
    super(kind, { cause });
    this.kind = kind;
  }
}

export function faultOf(error: unknown): Fault {
  const [kind, cause] = error instanceof DeviceError ? [error.kind, error.cause] : ["unexpected" as const, error];
  if (cause === undefined) return { kind };
  return { kind, detail: cause instanceof Error ? cause.message : String(cause) };
}

/** Whether `error` is the browser's exception of one of these names. */
export function isNamed(error: unknown, ...names: string[]): boolean {
  return error instanceof DOMException && names.includes(error.name);
}
