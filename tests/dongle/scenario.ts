/** What a test sets up behind `navigator.usb`. Plain data: it is written into the page and its Worker. */
export interface Scenario {
  board: Board;
  carriers: Carrier[];
  handheld?: Handheld;
  /** How fast the crystal really runs. */
  crystalPpm?: number;
  /** Once, the samples stop this long after the transmitters were switched on, until the device is closed. */
  silentAfterSeconds?: number;
  fault?: "picker-cancelled" | "access-denied" | "claimed-elsewhere" | "no-lock" | "wrong-fine-tune";
}

export type Board = keyof typeof BOARDS;

const REALTEK = { manufacturerName: "Realtek", productName: "RTL2838UHIDIR", vendorId: 0x0bda, productId: 0x2838 };
const R820T = { address: 0x34, chipId: 0x69, fineTune: 0x04, crystalHz: 28.8e6 };
const R828D = { ...R820T, address: 0x74, fineTune: 0x08 };

export const BOARDS = {
  r820t: { usb: REALTEK, tuner: R820T },
  "blog-v4": { usb: { ...REALTEK, manufacturerName: "RTLSDRBlog", productName: "Blog V4" }, tuner: R828D },
  /** It answers as an R820T, with the fine tune of an R828D. */
  "blog-v4l": {
    usb: { ...REALTEK, manufacturerName: "RTLSDRBlog", productName: "Blog V4L" },
    tuner: { ...R820T, fineTune: R828D.fineTune },
  },
  /** A television stick that is known only by its maker's USB id. */
  terratec: { usb: { ...REALTEK, vendorId: 0x0ccd, productId: 0x00b4 }, tuner: R820T },
  /** A television stick under its maker's own USB id, whose tuner has a crystal of its own. */
  "r828d-16mhz": {
    usb: { manufacturerName: "astrometadvbt2", productName: "dvbt2", vendorId: 0x15f4, productId: 0x0131 },
    tuner: { ...R828D, crystalHz: 16e6 },
  },
  e4000: { usb: REALTEK, tuner: { ...R820T, address: 0xc8, chipId: 0x40 } },
};

/** A transmitter that repeats one stretch of modulation for ever. */
export interface Carrier {
  frequencyHz: number;
  /** In steps of the 8-bit converter, at automatic gain. */
  amplitude: number;
  /** Base64 of 16-bit values at `DEVIATION_RATE`: Hz above the carrier, or `KEYED_OFF`. */
  deviation: string;
}

/** A radio that is keyed for each sound that the page plays. */
export interface Handheld {
  frequencyHz: number;
  /** A microphone's input cuts the bass, raises the treble and limits. A data input is flat. */
  input: "microphone" | "data";
  /** The deviation that full scale gives before any filter. It is negative if the radio inverts. */
  fullScaleHz: number;
}

export const DEVIATION_RATE = 48_000;
export const KEYED_OFF = -32768;
