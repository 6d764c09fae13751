/** Runs in the browser, in the page and in the dongle's Worker, ahead of the product's own code. */
import { Air } from "./air";
import { type Bench, SimulatedDevice } from "./device";
import { wire } from "./handheld";
import { BOARDS, type Scenario } from "./scenario";

export class SimulatedUsb extends EventTarget {
  readonly #scenario: Scenario;
  readonly bench: Bench;
  device: SimulatedDevice | undefined;

  constructor(scenario: Scenario) {
    super();
    this.#scenario = scenario;
    this.bench = {
      air: new Air(scenario.carriers),
      readFaults: [],
      overflowSeconds: 0,
      deliveredSeconds: 0,
    };
    const { handheld } = scenario;
    if (handheld) wire(handheld, (deviation) => this.bench.air.sendOnce(handheld.frequencyHz, deviation));
    this.plug();
  }

  /** A dongle that is plugged in again is a new device, with its registers cleared. */
  plug(): void {
    this.device = new SimulatedDevice(this.#scenario, this.bench);
    this.#announce("connect");
  }

  unplug(): void {
    this.device?.unplug();
    this.#announce("disconnect");
    this.device = undefined;
  }

  async getDevices() {
    return this.device ? [this.device] : [];
  }

  async requestDevice({ filters }: USBDeviceRequestOptions) {
    if (!navigator.userActivation.isActive) throw new DOMException("Must be handling a user gesture.", "SecurityError");
    const { vendorId, productId } = BOARDS[this.#scenario.board].usb;
    const offered = filters.some((filter) => filter.vendorId === vendorId && filter.productId === productId);
    if (offered && this.#scenario.fault !== "picker-cancelled") return this.device;
    throw new DOMException("No device selected.", "NotFoundError");
  }

  #announce(type: string): void {
    this.dispatchEvent(Object.assign(new Event(type), { device: this.device }));
  }
}

export function install(scenario: Scenario): void {
  Object.defineProperty(navigator, "usb", { value: new SimulatedUsb(scenario) });
}
