import type { Radio } from "#receiver";
import type { RadioFault, RadioFaultKind } from "../../../devices/transmitter/transmitter";
import { Notice, sentence, type Tone } from "../../../ui";

const OTHER_WAYS = "Here you can still play or download the signal: choose another answer under Radio.";
const CHROMIUM = `Open PagerLab in Chrome, Edge or another Chromium browser on a computer. ${OTHER_WAYS}`;

interface Remedy {
  tone?: Tone;
  title: string;
  remedy: string;
  /** Takes the place of the remedy for one kind of radio. */
  for?: Partial<Record<Radio, string>>;
}

const REMEDIES: Record<RadioFaultKind, Remedy> = {
  "insecure-origin": {
    title: "This address is not secure",
    remedy: `Browsers offer devices only to pages on https:// or localhost. Open PagerLab from there. ${OTHER_WAYS}`,
  },
  "no-webserial": { title: "This browser has no Web Serial", remedy: CHROMIUM },
  "no-webusb": { title: "This browser has no WebUSB", remedy: CHROMIUM },
  "picker-cancelled": {
    tone: "info",
    title: "No device was chosen",
    remedy: "Press Connect radio again and choose it from the list. If it is not there, try another USB cable or port.",
  },
  "port-busy": {
    title: "The port is in use, or may not be opened",
    remedy:
      "Close any other tab or program that uses it, such as MMDVMHost or Dire Wolf, then connect again. On Linux, join the group dialout.",
  },
  "usb-denied": {
    title: "The system does not let the browser open the HackRF",
    remedy:
      "Close other SDR programs. On Linux, install the hackrf package for its udev rule, then plug the HackRF in again.",
  },
  "usb-busy": {
    title: "The HackRF is in use",
    remedy: "Close any other tab or SDR program that uses it, then connect again. Put a PortaPack in its HackRF mode.",
  },
  "no-answer": {
    title: "The modem does not answer",
    remedy:
      "Check that this is its port, and that no other program uses it. A hat for a Raspberry Pi needs a 3.3 V serial adapter. Unplug it, plug it in, and connect again.",
  },
  "no-pocsag": {
    title: "This firmware cannot send POCSAG",
    remedy: "Update the modem's firmware to a version that has POCSAG built in, then connect again.",
  },
  "frequency-refused": {
    title: "The hotspot refused this frequency",
    remedy:
      "Nothing was sent. Choose one in 144 to 148, 219 to 225, 420 to 475 or 842 to 950 MHz, but not in the satellites' 145.8 to 146 or 435 to 438 MHz.",
  },
  refused: { title: "The device refused", remedy: "Unplug it, plug it in, and connect again." },
  "no-sound": {
    title: "The sound card is not playing",
    remedy: "The radio is not keyed. Check the output device under Radio, then send again.",
  },
  gap: {
    title: "The transmission had a gap, and was ended",
    remedy: "Take its pages as lost. Close busy tabs and programs, then send again.",
    for: { hackrf: "Take its pages as lost. Close busy programs, plug the HackRF in with no hub, then send again." },
  },
  "time-limit": {
    title: "The transmission was cut off at its time limit",
    remedy:
      "It lasted longer than its signal should. Take its pages as lost, and check the device before you send again.",
  },
  unplugged: {
    title: "The radio was unplugged",
    remedy: "Any page that was on air is lost. Check that the transmitter is off, plug it in, and connect again.",
  },
  "not-released": {
    title: "The radio was disconnected",
    remedy: "It gave no answer when it was told to stop. Make sure that it is off before you connect it again.",
  },
  unexpected: {
    title: "Something unexpected went wrong",
    remedy: "Nothing is being sent, and any page that was on air is lost. Try again; if it fails again, reload.",
  },
};

export function FaultNotice({ fault, radio }: { fault: RadioFault; radio: Radio }) {
  const { tone = "error", title, remedy, for: special } = REMEDIES[fault.kind];
  return (
    <Notice tone={tone} title={title} help="transmit/safety">
      <p>{special?.[radio] ?? remedy}</p>
      {fault.message && <p class="radio-detail">{sentence(fault.message)}</p>}
    </Notice>
  );
}
