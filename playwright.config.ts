import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/support/chromium.mjs";

const port = process.env.PORT ?? "4173";

export default defineConfig({
  testDir: "tests/browser",
  forbidOnly: process.env.CI !== undefined,
  // Many tests wait for a signal in real time, so three keep two cores busy.
  workers: Number(process.env.WORKERS ?? 3),
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: {
    baseURL: `http://localhost:${port}/`,
    viewport: { width: 1360, height: 900 },
    actionTimeout: 60_000,
    serviceWorkers: "block",
    launchOptions: launchOptions(),
  },
  webServer: {
    command: "node node_modules/vite/bin/vite.js preview",
    port: Number(port),
    env: { PORT: port },
    timeout: 120_000,
  },
});
