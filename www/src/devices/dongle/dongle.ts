/**
 * An RTL-SDR, through the webrtlsdr driver. The driver programs the chips; this adapter checks what the driver takes
 * on trust, and names each failure.
 */
import { RTL2832U } from "@jtarrio/webrtlsdr/rtlsdr/rtl2832u.js";
import { RtlCom } from "@jtarrio/webrtlsdr/rtlsdr/rtlcom.js";
import { DeviceError, isNamed } from "../fault";
import { type Board, boardOf, prepareBoard, routeAntenna, vcoReference } from "./boards";
import { OFF_CENTRE_HZ, type Tuning } from "./tuning";

/** The tuner's synthesiser steps by less than this. */
const MOST_TUNING_ERROR_HZ = 1000;

const TUNER_ADDRESSES = { R820T: 0x34, R828D: 0x74 };
const TUNER_CHIP_ID = 0x69;
/** In the tuner's third status byte, as it comes over the wire. */
const PLL_LOCKED = 0x02;
/** The oscillator's fine tune, from the fifth status byte, whose bits come over the wire in reverse. */
const fineTuneOf = (byte: number) => ((byte & 0x04) >> 1) | ((byte & 0x08) >> 3);
const SAMPLES_ENDPOINT = 1;

type Tuner = keyof typeof TUNER_ADDRESSES;

export interface DongleInfo {
  product: string;
  tuner: Tuner;
  /** The driver assumes a 28.8 MHz tuner crystal, but R828D boards other than the Blog V4 mostly have 16 MHz. */
  doubtfulCrystal: boolean;
}

/** The tuner's first five status bytes; none if nothing answers at its address. */
async function tunerStatus(bus: RtlCom, tuner: Tuner): Promise<Uint8Array | undefined> {
  await bus.openI2C();
  const status = await bus.getI2CRegBuffer(TUNER_ADDRESSES[tuner], 0, 5).catch(() => undefined);
  await bus.closeI2C();
  return status && new Uint8Array(status);
}

async function identifyTuner(bus: RtlCom): Promise<Tuner> {
  for (const tuner of ["R820T", "R828D"] as const) {
    if ((await tunerStatus(bus, tuner))?.[0] === TUNER_CHIP_ID) return tuner;
  }
  throw new DeviceError("unsupported-tuner");
}

export class Dongle {
  readonly info: DongleInfo;
  readonly #device: USBDevice;
  readonly #driver: RTL2832U;
  readonly #board: Board;

  private constructor(device: USBDevice, driver: RTL2832U, tuner: Tuner) {
    this.#board = boardOf(device);
    const doubtfulCrystal = tuner === "R828D" && this.#board === "other";
    this.info = { product: device.productName || "RTL-SDR", tuner, doubtfulCrystal };
    this.#device = device;
    this.#driver = driver;
  }

  /** Opens and claims the device. After a failure it is closed again, free for other programs. */
  static async open(device: USBDevice): Promise<Dongle> {
    await device.open().catch((error: unknown) => {
      throw new DeviceError(isNamed(error, "SecurityError") ? "access-denied" : "device-busy", error);
    });
    try {
      if (device.configuration === null) await device.selectConfiguration(1);
      await device.claimInterface(0).catch((error: unknown) => {
        throw new DeviceError("device-busy", error);
      });
      const bus = new RtlCom(device);
      // The driver takes any tuner that is not an R820T for an R828D, and then fails with a transfer error.
      const driver = await RTL2832U.open(device).catch(async (error: unknown) => {
        await identifyTuner(bus);
        throw error;
      });
      await prepareBoard(boardOf(device), driver);
      return new Dongle(device, driver, await identifyTuner(bus));
    } catch (error) {
      await device.close().catch(() => {});
      throw error;
    }
  }

  /**
   * Applies all of `tuning`, starts the samples, and gives the frequency in the middle of the band. Where the tuner's
   * fine tune is not what the driver expects, the band may really lie at half or twice that.
   */
  async tune(tuning: Tuning): Promise<{ centreHz: number; doubtfulOctave: boolean }> {
    // Set under a correction, the rate would be corrected twice: in the divider and in the chip's own ppm register.
    await this.#driver.setFrequencyCorrection(0);
    // The rate that the driver returns is wrong below 300 kS/s, though it sets the registers rightly.
    await this.#driver.setSampleRate(tuning.sampleRate);
    await this.#driver.setFrequencyCorrection(tuning.ppm);
    await this.adjust(tuning);

    const wantedHz = tuning.frequencyHz - OFF_CENTRE_HZ;
    const centreHz = await this.#driver.setCenterFrequency(wantedHz);
    const bus = new RtlCom(this.#device);
    await routeAntenna(this.#board, this.#driver, bus, wantedHz);
    // The driver reports success whether or not the oscillator locked.
    const status = await tunerStatus(bus, this.info.tuner);
    if (!((status?.[2] ?? 0) & PLL_LOCKED) || Math.abs(centreHz - wantedHz) > MOST_TUNING_ERROR_HZ) {
      throw new DeviceError("no-lock");
    }
    await this.#driver.resetBuffer();
    return { centreHz, doubtfulOctave: fineTuneOf(status?.[4] ?? 0) !== vcoReference(this.#driver) };
  }

  /** Applies the settings that can change without a break in the samples. */
  async adjust({ gainDb, biasTee }: Tuning): Promise<void> {
    await this.#driver.setGain(gainDb);
    await this.#driver.enableBiasTee(biasTee);
  }

  /** Reads past the driver, which would hand a stall on as a block of full-scale samples. */
  async read(bytes: number): Promise<Uint8Array<ArrayBuffer>> {
    const { status, data } = await this.#device.transferIn(SAMPLES_ENDPOINT, bytes);
    if (status !== "ok" || !data) throw new DeviceError("stalled", `USB transfer status: ${status}`);
    return new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
  }

  /** Takes the power off the antenna, rests the tuner and frees the device, as far as it still answers. */
  async close(): Promise<void> {
    const steps = [
      () => this.#driver.enableBiasTee(false),
      () => this.#device.clearHalt("in", SAMPLES_ENDPOINT),
      () => this.#driver.close(),
      () => this.#device.close(),
    ];
    for (const step of steps) await step().catch(() => {});
  }
}
