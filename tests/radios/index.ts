/** Runs in Node: puts a simulated transmitter behind Web Serial or WebUSB, and works the Encode view's controls. */
import type { Page } from "@playwright/test";
import { bundle } from "../support/bundle";
import { button, field } from "../support/encode";
import { expect } from "../support/fixtures";
import type { Bench, Scenario } from "./bench";
import type { SimulatedCable } from "./cable";
import type { SimulatedHackrf } from "./hackrf";
import type { SimulatedModem } from "./modem";

export type { Scenario };

interface Devices {
  mmdvm: SimulatedModem;
  hackrf: SimulatedHackrf;
  ptt: SimulatedCable;
}

/** Runs a function on the bench, in the page. */
export type Probe<Radio extends keyof Devices = keyof Devices> = <T, Argument = undefined>(
  use: (bench: Bench<Devices[Radio]>, argument: Argument) => T,
  argument?: Argument,
) => Promise<T>;

/** Opens Encode with this radio chosen, and the further parameters of `query`. */
export async function openBench<S extends Scenario>(page: Page, scenario: S, query = ""): Promise<Probe<S["radio"]>> {
  const code = await bundle(new URL("bench.ts", import.meta.url));
  await page.addInitScript(`{ ${code}; simulation.install(${JSON.stringify(scenario)}); }`);
  await page.goto(`#/encode?radio=${scenario.radio}&${query}`);
  return (use, argument) => page.evaluate(`(${use})(bench, ${JSON.stringify(argument)})`);
}

export const licence = (page: Page) => page.getByRole("checkbox", { name: "licence" });
export const status = (page: Page) => page.locator(".radio-action").getByRole("status");
export const onAir = (page: Page) => page.getByRole("region", { name: "Transmission" });

export async function makeReady(page: Page, frequency = "439.9875") {
  await button(page, "Connect radio").click();
  await field(page, "Transmit frequency").fill(frequency);
  await licence(page).check();
  await expect(button(page, "Transmit")).toBeEnabled();
}

/** Presses the button, and waits until all has been sent. */
export async function send(page: Page, name = "Transmit") {
  await button(page, name).click();
  await expect(status(page)).toContainText("Sent.", { timeout: 90_000 });
}

/** What must hold at the end of every test. */
export async function expectOff(probe: Probe) {
  const state = await probe(({ device: { keyed, breaches } }) => ({ keyed, breaches }));
  expect(state).toEqual({ keyed: false, breaches: [] });
}
