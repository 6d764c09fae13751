import { readFileSync } from "node:fs";
import { test as base, expect, type Page } from "@playwright/test";
import type axe from "axe-core";

export { expect };

const AXE = readFileSync(new URL(import.meta.resolve("axe-core/axe.min.js")), "utf8");

/** Playwright's `test`, which also fails on an uncaught error, a breach of the policy, or a request to another host. */
export const test = base.extend<{ faults: string[] }>({
  faults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      context.on("weberror", (error) => faults.push(`Uncaught: ${error.error().stack}`));
      context.on("console", (message) => {
        if (/Content.Security.Policy|panicked at/.test(message.text())) faults.push(message.text());
      });
      context.on("request", (request) => {
        const { protocol, hostname } = new URL(request.url());
        if (protocol.startsWith("http") && hostname !== "localhost") faults.push(`Request to ${request.url()}`);
      });
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

/** axe-core finds nothing serious or critical on the page as it stands. */
export async function expectAccessible(page: Page) {
  if (await page.evaluate(() => !("axe" in window))) await page.evaluate(AXE);
  const { violations } = await page.evaluate(() =>
    (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ["violations"] }),
  );
  const serious = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.slice(0, 5).map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
  expect(serious).toEqual([]);
}

/** At the narrowest width that the page supports, nothing makes it scroll sideways. */
export async function expectFitsPhone(page: Page) {
  await page.setViewportSize({ width: 360, height: 740 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
}
