/** What the RTL-SDR Blog's own driver does for its boards, and webrtlsdr does not. */
import type { RTL2832U } from "@jtarrio/webrtlsdr/rtlsdr/rtl2832u.js";
import type { RtlCom } from "@jtarrio/webrtlsdr/rtlsdr/rtlcom.js";

/** Up to here a Blog V4 receives through its upconverter. */
const HF_HZ = 28.8e6;
/** High, it leads the antenna past the upconverter. */
const UPCONVERTER_GPIO = 5;
/** The V4's notch filters reject these broadcast bands, and are switched off to receive inside one. */
const BROADCAST_BANDS_HZ = [
  [85e6, 112e6],
  [172e6, 242e6],
] as const;
const NOTCH = { register: 0x17, on: 0x08 };
const V4L_VCO_REFERENCE = 1;

export type Board = "blog-v4" | "blog-v4l" | "other";

/** The part of webrtlsdr's tuner that it keeps private. The tests with the simulated dongle notice if that changes. */
interface TunerInternals {
  vcoPowerRef: number;
  open(): Promise<void>;
  _writeRegMask(register: number, value: number, mask: number): Promise<void>;
}

const tunerOf = (driver: RTL2832U) => (driver as unknown as { tuner: TunerInternals }).tuner;

export function boardOf({ manufacturerName, productName }: USBDevice): Board {
  if (manufacturerName !== "RTLSDRBlog") return "other";
  return productName === "Blog V4" ? "blog-v4" : productName === "Blog V4L" ? "blog-v4l" : "other";
}

/** The fine-tune value that the driver expects of the oscillator. At any other, it shifts the divider by an octave. */
export function vcoReference(driver: RTL2832U): number {
  return tunerOf(driver).vcoPowerRef;
}

/** Call it once, when the driver has opened the device. */
export async function prepareBoard(board: Board, driver: RTL2832U): Promise<void> {
  if (board !== "blog-v4l") return;
  // The V4L answers as an R820T but has the R828D's reference. Opening again calibrates its filter with that.
  tunerOf(driver).vcoPowerRef = V4L_VCO_REFERENCE;
  await tunerOf(driver).open();
}

/** Sets the switches between the antenna and the tuner, after the driver has tuned to `hz`. */
export async function routeAntenna(board: Board, driver: RTL2832U, bus: RtlCom, hz: number): Promise<void> {
  // The driver switches only the V4's upconverter in, so the V4L is tuned directly at every frequency.
  if (board === "blog-v4l" || (board === "blog-v4" && hz > HF_HZ)) {
    await bus.setGpioOutput(UPCONVERTER_GPIO);
    await bus.setGpioBit(UPCONVERTER_GPIO, 1);
  }
  if (board !== "blog-v4") return;
  // The driver goes by the oscillator's frequency, which lies 3.57 MHz above the signal's.
  const inBroadcastBand = BROADCAST_BANDS_HZ.some(([low, high]) => hz >= low && hz <= high);
  await bus.openI2C();
  await tunerOf(driver)._writeRegMask(NOTCH.register, inBroadcastBand ? 0 : NOTCH.on, NOTCH.on);
  await bus.closeI2C();
}
