/**
 * Runs in the page, ahead of the product's own code: one simulated transmitter, and the time that it shares with the page.
 *
 * That time moves by a fixed step at each tick of the page's Worker clock, and not otherwise. So a slow machine changes
 * nothing, and a test can hold a transmission in mid-air.
 */
import { type CableOptions, SimulatedCable } from "./cable";
import { type HackrfOptions, SimulatedHackrf } from "./hackrf";
import { type ModemOptions, SimulatedModem } from "./modem";
import { SimulatedPort } from "./port";

export type Scenario = {
  /** Seconds a tick. The page ticks every 0.02 s. */
  step?: number;
  browser?: "no-api" | "picker-cancelled" | "busy";
} & (({ radio: "mmdvm" } & ModemOptions) | ({ radio: "hackrf" } & HackrfOptions) | ({ radio: "ptt" } & CableOptions));

function deviceOf(scenario: Scenario) {
  if (scenario.radio === "hackrf") return new SimulatedHackrf(scenario);
  return scenario.radio === "mmdvm" ? new SimulatedModem(scenario) : new SimulatedCable(scenario);
}

export class Bench<Device extends ReturnType<typeof deviceOf> = ReturnType<typeof deviceOf>> {
  readonly device: Device;
  /** What the browser hands to the page. */
  readonly handle: SimulatedHackrf | SimulatedPort;
  readonly #api = new EventTarget();
  #seconds = 0;
  #holdAt = Infinity;

  constructor(scenario: Scenario) {
    const device = deviceOf(scenario);
    this.device = device as Device;
    this.handle = device instanceof SimulatedHackrf ? device : new SimulatedPort(device);
    this.handle.busy = scenario.browser === "busy";
    const pick = async () => {
      if (!navigator.userActivation.isActive) throw new DOMException("Must be handling a gesture.", "SecurityError");
      if (scenario.browser === "picker-cancelled") throw new DOMException("Nothing was selected.", "NotFoundError");
      return this.handle;
    };
    const api = Object.assign(this.#api, { requestDevice: pick, requestPort: pick });
    const value = scenario.browser === "no-api" ? undefined : api;
    Object.defineProperty(navigator, scenario.radio === "hackrf" ? "usb" : "serial", { value });

    performance.now = () => 1000 * this.#seconds;
    const waking = () => device instanceof SimulatedCable && device.waking;
    const tick = () => this.held || waking() || this.advance(scenario.step ?? 0.02);
    window.Worker = class extends Worker {
      constructor(url: string | URL, options?: WorkerOptions) {
        super(url, options);
        if (String(url).includes("clock.worker")) this.addEventListener("message", tick);
      }
    };
  }

  get held() {
    return this.device.keyed && (this.device.keyings.at(-1) ?? 0) >= this.#holdAt;
  }

  /** Stops time whenever a keying has lasted so long. With no argument, lets it run again. */
  hold(seconds = Infinity) {
    this.#holdAt = seconds;
    if (this.device instanceof SimulatedCable) this.device.held = seconds < Infinity;
  }

  /** Time passes for both, and the page gets no turn meanwhile. */
  advance(seconds: number) {
    this.skip(seconds);
    this.device.advance(seconds);
  }

  /** Time passes for the page alone, as if the device had hung. */
  skip(seconds: number) {
    this.#seconds += seconds;
  }

  /** Worse than any hidden tab: from now on the page's own timers and frames never come. */
  hide() {
    const never = () => 0;
    Object.assign(window, { setTimeout: never, setInterval: never, requestAnimationFrame: never });
    Object.defineProperties(document, { hidden: { value: true }, visibilityState: { value: "hidden" } });
    document.dispatchEvent(new Event("visibilitychange"));
  }

  /** The browser tells of it only after the requests under way have failed. */
  unplug() {
    this.handle.unplug();
    setTimeout(() => this.#api.dispatchEvent(Object.assign(new Event("disconnect"), { device: this.handle })));
  }
}

export function install(scenario: Scenario) {
  Object.assign(window, { bench: new Bench(scenario) });
}
