// How the signal is shaped and saved. This too lives in the address.

import { completeOptions, type FileType, type Setting, type SignalKind, type TransmitOptions } from "#core";
import type { Radio } from "#receiver";
import { clamp } from "../../ui";

export const CONNECTIONS: Record<SignalKind, { label: string; as: string; does: string }> = {
  cable: {
    label: "By cable, to a data input",
    as: "as baseband audio",
    does: "Baseband audio: the bits themselves. This is what real pagers receive; it does not survive a loudspeaker.",
  },
  tones: {
    label: "By loudspeaker, as tones",
    as: "as two tones",
    does: "Two audible tones that survive a room and any voice radio. PagerLab decodes them; real pagers do not. For those, choose the voice radio.",
  },
  mic: {
    label: "Into a voice radio, shaped",
    as: "shaped for a microphone input",
    does: "For real pagers, through a microphone cable or a loudspeaker held to the radio. Measure the radio first. Tried only in simulation.",
  },
  iq: {
    label: "It is an SDR transmitter",
    as: "as an IQ file to download",
    does: "An IQ file for a HackRF, Pluto, LimeSDR or the like, or a file for a Flipper Zero or a PortaPack. An RTL-SDR only receives: it cannot transmit.",
  },
};

/** The answers with which the page drives the transmitter itself. */
export const RADIOS: Record<Radio, { label: string; device: string; does: string }> = {
  mmdvm: {
    device: "MMDVM",
    label: "An MMDVM hotspot",
    does: "PagerLab hands it the bits by USB. It sends POCSAG 1200 only.",
  },
  hackrf: {
    device: "HackRF",
    label: "A HackRF",
    does: "PagerLab tunes it and streams the signal by USB, in any mode.",
  },
  ptt: {
    device: "Radio on a keying cable",
    label: "By a cable that keys it",
    does: "PagerLab keys the radio, plays the signal and releases it, through a Digirig, an AIOC or the like.",
  },
};

export const IQ_FILES = {
  cs8: { label: "cs8 (HackRF)", container: "raw", format: "cs8" },
  cs16: { label: "cs16 (Pluto, USRP)", container: "raw", format: "cs16" },
  cf32: { label: "cf32 (GNU Radio)", container: "raw", format: "cf32" },
  wav: { label: "IQ WAV", container: "wav", format: "cs16" },
  sigmf: { label: "SigMF", container: "sigmf", format: "cs16" },
  sub: { label: "sub (Flipper Zero)", container: "flipper", format: "cs16" },
  "sub-stock": { label: "sub (Flipper Zero, stock preset)", container: "flipper-stock", format: "cs16" },
  c16: { label: "C16 and TXT (PortaPack)", container: "portapack", format: "cs16" },
} as const;

/** Whether the file is for a device that takes its frequency from it. */
export const isForDevice = ({ file }: Pick<SignalForm, "file">) => /flipper|portapack/.test(file.container ?? "");

interface Quantity {
  /** Its parameter in the address. */
  param: string;
  label: string;
  /** The options' units in one of the field's. */
  unit: number;
  signals?: SignalKind[];
  /** The radios to which it applies, if not to all. */
  radios?: Radio[];
  hint?: string;
}

export const QUANTITIES = {
  level: { param: "level", label: "Level (0 to 1)", unit: 1, radios: ["mmdvm", "ptt"], hint: "Of full scale." },
  lead_in: { param: "lead-in", label: "Lead-in (s)", unit: 1, hint: "Time to key up." },
  edge_us: { param: "edge", label: "Edges (µs)", unit: 1, radios: ["hackrf", "ptt"], hint: "From 10 to 90 %." },
  rate: { param: "rate", label: "Sample rate (kHz)", unit: 1e3, radios: [], hint: "Of the download." },
  offset_hz: {
    param: "offset",
    label: "Offset (kHz)",
    unit: 1e3,
    signals: ["iq"],
    radios: [],
    hint: "From the tuned frequency.",
  },
  coupling_hz: {
    param: "coupling",
    label: "Capacitor (Hz)",
    unit: 1,
    signals: ["cable", "mic"],
    radios: ["ptt"],
    hint: "The sound card's bass corner, to make up for.",
  },
  bass_cut_hz: { param: "bass-cut", label: "Bass cut (Hz)", unit: 1, signals: ["mic"], hint: "The input's corner." },
  pre_emphasis_us: { param: "pre-emphasis", label: "Pre-emphasis (µs)", unit: 1, signals: ["mic"] },
} satisfies Partial<Record<Setting, Quantity>>;

type QuantityName = keyof typeof QUANTITIES;

/** A sound that is shaped for a path has no setting but these. */
const WITH_PATH: QuantityName[] = ["lead_in", "rate"];

export function quantitiesOf({
  options: { signal },
  radio,
  path,
  file,
}: Pick<SignalForm, "options" | "radio" | "path" | "file">) {
  // A device goes to the frequency in its file, so an offset would move the page off its channel.
  const applies = (name: QuantityName) =>
    path ? WITH_PATH.includes(name) : name !== "offset_hz" || !isForDevice({ file });
  const all = (Object.entries(QUANTITIES) as [QuantityName, Quantity][]).filter(([name]) => applies(name));
  return all.filter(
    ([, { signals, radios }]) => (signals?.includes(signal) ?? true) && (!radio || (radios?.includes(radio) ?? true)),
  );
}

export interface SignalForm {
  /** The transmitter that the page drives, if any. */
  radio?: Radio;
  /** With the defaults of whatever was left empty. */
  options: TransmitOptions & { signal: SignalKind };
  /** The quantities that were typed as something other than a number. */
  unreadable: QuantityName[];
  file: FileType;
  extension: keyof typeof IQ_FILES;
  /** The frequency for a device, as it was typed. */
  frequency: string;
  /** The name of the path that the sound is shaped for, if any. */
  path?: string;
}

function choice<T extends object>(choices: T, name: string | null, fallback: keyof T) {
  return name !== null && Object.hasOwn(choices, name) ? (name as keyof T) : fallback;
}

const MAX_U32 = 2 ** 32 - 1;

/** A HackRF takes IQ, an MMDVM the plain bits, and a keyed radio any kind of audio. */
function signalFor(radio: Radio | undefined, wanted: SignalKind): SignalKind {
  if (radio === "hackrf") return "iq";
  return radio === "mmdvm" || (radio && wanted === "iq") ? "cable" : wanted;
}

/** None for an empty field, and NaN for one that holds no number. */
export const readNumber = (text: string | null) =>
  text?.trim() ? Number(text.replace(",", ".").replace("−", "-")) : undefined;

/** A file with no header has only its name to tell its rate. */
export const fileNameOf = (stem: string, { options, extension }: SignalForm) =>
  `${stem}${options.signal === "iq" ? `_${Number(options.rate) / 1000}k` : ""}.${extension}`;

export function readSignal(params: URLSearchParams): SignalForm {
  const radio = (Object.keys(RADIOS) as Radio[]).find((known) => known === params.get("radio"));
  const signal = signalFor(radio, choice(CONNECTIONS, params.get("signal"), "cable"));
  const iq = signal === "iq";
  const options: SignalForm["options"] = {
    signal,
    invert: params.get("invert") === "1",
    keying_tone: !iq && !radio && params.get("keying-tone") === "1",
  };
  const extension = iq && !radio ? choice(IQ_FILES, params.get("file"), "wav") : "wav";
  const { container, format } = IQ_FILES[extension];
  const file = iq ? { container, format } : {};
  const path = (signal === "mic" && params.get("path")) || undefined;
  const unreadable: QuantityName[] = [];
  for (const [name, { param, unit }] of quantitiesOf({ options, radio, path, file })) {
    const typed = readNumber(params.get(param));
    if (typed === undefined) continue;
    const value = typed * unit;
    if (!Number.isFinite(value)) unreadable.push(name);
    else options[name] = name === "rate" ? clamp(Math.round(value), 0, MAX_U32) : value;
  }
  const frequency = params.get("frequency") ?? "";
  return {
    radio,
    options: { ...completeOptions(options, file), signal },
    unreadable,
    file,
    extension,
    frequency,
    path,
  };
}
