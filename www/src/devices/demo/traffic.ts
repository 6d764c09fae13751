/** What the demo's transmitters send. All of it is made up. */
import type { Content, Message, Mode } from "#receiver";

export const DEMO_STREAM = { kind: "iq", rate: 480_000, centreHz: 439_925_000 } as const;
/** Relative to full scale, as are the transmitters' levels. */
export const NOISE_DB = -30;

export interface Transmitter {
  mode: Mode;
  offsetHz: number;
  levelDb: number;
  /** The mean silence between two transmissions. */
  pauseSeconds: number;
  /** Sent in turn. `serial` counts the transmissions. */
  pages(serial: number): Pick<Message, "capcodes" | "content">[];
}

const text = (capcodes: number | number[], words: string) => page(capcodes, { kind: "alpha", text: words });
const page = (capcodes: number | number[], content: Content) => ({ capcodes: [capcodes].flat(), content });

export const TRANSMITTERS: Transmitter[] = [
  {
    mode: "pocsag1200",
    offsetHz: 62_500,
    levelDb: -16,
    pauseSeconds: 3,
    pages: (serial) => [
      text(1234567, "Welcome. This page was simulated, then heard by the real receiver."),
      text(1234567, "Select a page to see its bits."),
      text(224, `Beacon ${serial}: wind ${8 + (serial % 9)} knots, pressure ${1004 + (serial % 13)} hPa`),
      text(88001, "Test call. The same page again is folded into one line."),
      text(88001, "Test call. The same page again is folded into one line."),
    ],
  },
  {
    mode: "flex1600/2",
    offsetHz: -75_000,
    levelDb: -20,
    pauseSeconds: 3,
    pages: (serial) => [
      text(1420059, `EXERCISE ${serial + 101}: smoke at the training ground, crew to the north gate`),
      text([1420059, 1420999, 1423001], `EXERCISE ${serial + 101}: a FLEX group call, sent once for three pagers`),
    ],
  },
  {
    mode: "pocsag512",
    offsetHz: -175_000,
    levelDb: -27,
    pauseSeconds: 6,
    pages: (serial) => [
      page(400120, { kind: "numeric", text: `555-01${10 + (serial % 90)}` }),
      page(400121, { kind: "tone" }),
    ],
  },
  {
    mode: "flex6400/4",
    offsetHz: 125_000,
    levelDb: -18,
    pauseSeconds: 6,
    pages: (serial) => [text(700345, `Drill: pump ${1 + (serial % 4)} restarted, job ${4100 + serial} closed`)],
  },
  {
    mode: "pocsag2400",
    offsetHz: 187_500,
    levelDb: -46.5,
    pauseSeconds: 7,
    pages: (serial) => [
      text(1900008, `Far station, call ${serial + 1}. It is so weak that bits go wrong and words get lost.`),
    ],
  },
];
