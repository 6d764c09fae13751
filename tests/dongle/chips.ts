import { BOARDS, type Scenario } from "./scenario";

const NOMINAL_CRYSTAL_HZ = 28.8e6;
const VCO_RANGE_HZ = [1.75e9, 3.6e9] as const;
const WRITE = 0x10;
const BLOCK = { demodulator: 0x000, usb: 0x100, system: 0x200, i2c: 0x600 };
const FIFO_CONTROL = 0x2148;
const GPIO = { output: 0x3001, enable: 0x3003 };
/** The gain at which a carrier has its stated amplitude. */
const AUTOMATIC_GAIN_DB = 28;

const signed = (value: number, bits: number) => (value << (32 - bits)) >> (32 - bits);

/**
 * The registers of an RTL2832U and its tuner. Nothing tells them what the driver meant:
 * tuning, rate and gain are worked out from the values that it wrote, as the silicon would.
 */
export class Chips {
  readonly #scenario: Scenario;
  readonly #tunerChip;
  readonly #crystalError: number;
  /** By page and address. */
  readonly #demodulator = new Uint8Array(16 * 256);
  readonly #system = new Map<number, number>();
  readonly #tuner = new Uint8Array(32);
  /** Whether the sample FIFO has been let out of reset. */
  streaming = false;

  constructor(scenario: Scenario) {
    this.#scenario = scenario;
    this.#tunerChip = BOARDS[scenario.board].tuner;
    this.#crystalError = 1 + (scenario.crystalPpm ?? 0) / 1e6;
  }

  /** Takes a control transfer; false stalls it. */
  write(index: number, value: number, bytes: Uint8Array): boolean {
    if (!(index & WRITE)) return false;
    const [first = 0, second] = bytes;
    switch (index & 0xf00) {
      case BLOCK.demodulator:
        this.#demodulator.set(bytes, (index & 0x0f) * 256 + (value >> 8));
        return true;
      case BLOCK.usb:
        if (value === FIFO_CONTROL) this.streaming = first === 0 && second === 0;
        return true;
      case BLOCK.system:
        this.#system.set(value, first);
        return true;
      case BLOCK.i2c:
        if (!this.#tunerAnswers(value)) return false;
        if (second !== undefined) this.#tuner[first] = second;
        return true;
      default:
        return false;
    }
  }

  /** Answers a control transfer; nothing stalls it. */
  read(index: number, value: number): number[] | undefined {
    switch (index & 0xf00) {
      case BLOCK.demodulator:
        return [this.#demodulatorValue(index & 0x0f, value >> 8, 1)];
      case BLOCK.system:
        return [this.#system.get(value) ?? 0];
      case BLOCK.i2c: {
        if (!this.#tunerAnswers(value)) return undefined;
        // With this fault the driver picks a divider one step off, and the band is nowhere near the one asked for.
        const fineTune = this.#scenario.fault === "wrong-fine-tune" ? 0 : this.#tunerChip.fineTune;
        return [this.#tunerChip.chipId, 0, this.locked ? 0x02 : 0, 0, fineTune];
      }
      default:
        return undefined;
    }
  }

  get locked(): boolean {
    return this.#scenario.fault !== "no-lock" && this.#vcoHz >= VCO_RANGE_HZ[0] && this.#vcoHz <= VCO_RANGE_HZ[1];
  }

  /** The frequency that comes out at 0 Hz: the tuner's oscillator, less the demodulator's intermediate frequency. */
  get centreHz(): number {
    const oscillatorHz = this.#vcoHz / 2 ** (1 + (this.#tunerValue(0x10) >> 5));
    return oscillatorHz + (signed(this.#demodulatorValue(1, 0x19, 3), 22) * this.#crystalHz) / 2 ** 22;
  }

  get sampleRate(): number {
    const written = this.#demodulatorValue(1, 0x9f, 4);
    const ratio = written | ((written & (1 << 27)) << 1);
    const correction = signed(this.#demodulatorValue(1, 0x3e, 2), 14) / 2 ** 24;
    return ((this.#crystalHz * 2 ** 22) / ratio) * (1 + correction);
  }

  /** The amplitude of the signal, as a multiple of that at automatic gain. */
  get gain(): number {
    const [lna, mixer] = [this.#tunerValue(0x05), this.#tunerValue(0x07)];
    if (!(lna & 0x10)) return 1;
    return 10 ** ((2.3 * (lna & 0x0f) + 1.2 * (mixer & 0x0f) - AUTOMATIC_GAIN_DB) / 20);
  }

  /** The tuner's oscillator lies above the signal, which mirrors the band unless the demodulator mirrors it back. */
  get mirrored(): boolean {
    return !(this.#demodulatorValue(1, 0x15, 1) & 1);
  }

  get biasTee(): boolean {
    return this.#isHigh(0);
  }

  /** A Blog board leads its antenna to the upconverter, and so away from the tuner, unless GPIO 5 is driven high. */
  get antennaConnected(): boolean {
    return !this.#scenario.board.startsWith("blog") || this.#isHigh(5);
  }

  /** Whether a Blog V4's filters against the broadcast bands are in. */
  get notch(): boolean {
    return Boolean(this.#tunerValue(0x17) & 0x08);
  }

  #isHigh(pin: number): boolean {
    return Boolean((this.#system.get(GPIO.output) ?? 0) & (this.#system.get(GPIO.enable) ?? 0) & (1 << pin));
  }

  get #crystalHz(): number {
    return NOMINAL_CRYSTAL_HZ * this.#crystalError;
  }

  get #vcoHz(): number {
    const whole = 4 * (this.#tunerValue(0x14) & 0x3f) + (this.#tunerValue(0x14) >> 6) + 13;
    const fraction = (256 * this.#tunerValue(0x16) + this.#tunerValue(0x15)) / 65536;
    return 2 * this.#tunerChip.crystalHz * this.#crystalError * (whole + fraction);
  }

  /** The tuner is reached only while the demodulator's I2C repeater is open. */
  #tunerAnswers(address: number): boolean {
    return address === this.#tunerChip.address && this.#demodulatorValue(1, 0x01, 1) === 0x18;
  }

  #tunerValue(register: number): number {
    return this.#tuner[register] ?? 0;
  }

  #demodulatorValue(page: number, address: number, length: number): number {
    const start = page * 256 + address;
    return this.#demodulator.subarray(start, start + length).reduce((value, byte) => value * 256 + byte, 0);
  }
}
