import type { ComponentChildren } from "preact";
import { Notice, type Tone } from "../ui";
import type { Fault, FaultKind } from "./fault";

const DECODE = <a href="#/decode">decode a recording</a>;

const REMEDIES: Record<FaultKind, { tone?: Tone; title: string; remedy: ComponentChildren }> = {
  "no-webusb": {
    title: "This browser cannot reach a dongle",
    remedy: (
      <p>
        It has no WebUSB, which Firefox, Safari and all browsers on iOS leave out. Open PagerLab in Chrome, Edge or
        another Chromium browser. Here you can still use an audio input, run the demo or {DECODE}.
      </p>
    ),
  },
  "insecure-origin": {
    title: "This address is not secure",
    remedy: (
      <p>
        Browsers offer dongles and audio inputs only to pages on <code>https://</code> or <code>localhost</code>. Open
        PagerLab from such an address. Here you can still run the demo or {DECODE}.
      </p>
    ),
  },
  "picker-cancelled": {
    tone: "info",
    title: "No dongle was chosen",
    remedy: (
      <p>
        Press Connect dongle again and choose it from the list, where it is often called RTL2838UHIDIR, Bulk-In or Blog
        V4. If the list is empty, try another USB port, without a hub.
      </p>
    ),
  },
  "access-denied": {
    title: "The system does not let the browser open the dongle",
    remedy: (
      <ul>
        <li>
          <b>Linux:</b> install your distribution's <code>rtl-sdr</code> package for its udev rule, then plug the dongle
          in again. A snap Chromium also needs <code>sudo snap connect chromium:raw-usb</code>.
        </li>
        <li>
          <b>Windows:</b> close other SDR programs, and give the dongle the WinUSB driver with Zadig.
        </li>
        <li>
          <b>Android:</b> connect again, and allow the browser in the system's own prompt.
        </li>
      </ul>
    ),
  },
  "device-busy": {
    title: "Something else is holding the dongle",
    remedy: (
      <>
        <p>Close any other tab or SDR program that uses it, then connect again. If there is none, it is a driver:</p>
        <ul>
          <li>
            <b>Windows:</b> run Zadig, choose the dongle's “Bulk-In, Interface (Interface 0)” and install WinUSB.
          </li>
          <li>
            <b>Linux:</b> unload the television driver with <code>sudo rmmod rtl2832_sdr dvb_usb_rtl28xxu</code>.
          </li>
          <li>
            <b>Android:</b> close other SDR apps, clear their “open by default” setting, and plug it in again.
          </li>
        </ul>
      </>
    ),
  },
  "unsupported-tuner": {
    title: "This dongle's tuner is not supported",
    remedy: (
      <p>
        PagerLab drives the R820T, R820T2 and R860, and the RTL-SDR Blog V4 and V4L. With another, such as an E4000 or
        FC0013, record with <code>rtl_sdr</code> and {DECODE}.
      </p>
    ),
  },
  "no-lock": {
    title: "The tuner cannot reach this frequency",
    remedy: (
      <p>
        Its oscillator did not lock. Try another frequency. If none works, unplug the dongle, let it cool, and plug it
        in again.
      </p>
    ),
  },
  stalled: {
    title: "The dongle has stalled",
    remedy: (
      <p>
        Restarting it did not help. Unplug it and plug it in again, best with no hub, and reception resumes. If it keeps
        stalling, choose a lower sample rate.
      </p>
    ),
  },
  unplugged: {
    tone: "warning",
    title: "The dongle was unplugged",
    remedy: (
      <p>Plug it in again and reception resumes. If it does not, the browser has forgotten it: press Connect dongle.</p>
    ),
  },
  "microphone-refused": {
    title: "The audio input was refused",
    remedy: (
      <p>
        Allow the microphone for this site, behind the icon beside the address, and for the browser in the system's
        privacy settings. Then try again.
      </p>
    ),
  },
  "microphone-missing": {
    title: "There is no audio input",
    remedy: <p>Plug in a microphone, a cable or a USB sound card, then try again.</p>,
  },
  "microphone-busy": {
    title: "The audio input could not be opened",
    remedy: <p>Close any other program that is recording from it, then try again.</p>,
  },
  "microphone-lost": {
    title: "The audio input has gone",
    remedy: <p>It was unplugged, or its permission was withdrawn. Plug it in and press Use audio input.</p>,
  },
  unexpected: {
    title: "Something unexpected went wrong",
    remedy: <p>The pages received so far are still here. Try again; if it fails again, reload the page.</p>,
  },
};

/** `tone` plays a fault down where the user has not yet run into it. */
export function FaultNotice({ fault, tone }: { fault: Fault; tone?: Tone }) {
  const { title, remedy, tone: usualTone = "error" } = REMEDIES[fault.kind];
  return (
    <Notice tone={tone ?? usualTone} title={title} help="live/when-something-goes-wrong">
      {remedy}
      {fault.detail && <p class="mono fault-detail">{fault.detail}</p>}
    </Notice>
  );
}
