/** Runs in Node: puts a simulated dongle behind `navigator.usb`, and gives a test its plug and its probes. */
import { gzipSync } from "node:zlib";
import type { Page, Worker } from "@playwright/test";
import { bundle } from "../support/bundle";
import type { Scenario } from "./scenario";
import type { SimulatedUsb } from "./usb";

export { birdie, transmitter, voice } from "./transmitters";

/** The running Worker whose script has this name. */
export async function workerNamed(page: Page, name: string): Promise<Worker> {
  const matches = (worker: Worker) => worker.url().includes(`/${name}.worker`);
  return page.workers().findLast(matches) ?? page.waitForEvent("worker", matches);
}

/** The next beats of the page's Worker clock, as many as `seconds`, come at once. */
export async function skipSeconds(page: Page, seconds: number) {
  await (await workerNamed(page, "clock")).evaluate((left) => {
    const usual = setTimeout;
    const hurried = (ring: () => void, ms: number) => usual(ring, ms === 1000 && left-- > 0 ? 0 : ms);
    Object.assign(globalThis, { setTimeout: hurried });
  }, seconds);
}

/** What must run first in the page, for the picker, and in the dongle's Worker, whose script matches the pattern. */
export async function simulationScripts(scenario: Scenario) {
  const code = await bundle(new URL("usb.ts", import.meta.url));
  const installing = (scenario: Scenario) => `{ ${code}; simulation.install(${JSON.stringify(scenario)}); }\n`;
  // The browser keeps a script many times over, which the benchmark would count as the page's memory.
  const carriers = scenario.carriers.map((carrier) => ({
    ...carrier,
    deviation: gzipSync(Buffer.from(carrier.deviation, "base64")).toString("base64"),
  }));
  return {
    inPage: installing({ ...scenario, carriers: [] }),
    inWorker: installing({ ...scenario, carriers }),
    pattern: "**/dongle.worker-*.js",
  };
}

/** Call it before the page is opened. The function that it gives runs `probe` on the dongle, inside its Worker. */
export async function simulateDongle(page: Page, scenario: Scenario) {
  const { inPage, inWorker, pattern } = await simulationScripts(scenario);
  await page.addInitScript(inPage);
  await page.context().route(pattern, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: inWorker + (await response.text()) });
  });

  return async <T>(probe: (usb: SimulatedUsb) => T): Promise<T> =>
    (await workerNamed(page, "dongle")).evaluate(`(${probe})(navigator.usb)`);
}
