import { defineConfig } from "@playwright/test";
import tests from "../../playwright.config";

export default defineConfig({
  ...tests,
  testDir: ".",
  testMatch: "*.bench.ts",
  fullyParallel: false,
  timeout: 0,
  webServer: [tests.webServer ?? []].flat().map((server) => ({
    ...server,
    cwd: "../..",
    // Vite that is killed outright leaves its lock behind, and the next benchmark cannot start.
    gracefulShutdown: { signal: "SIGTERM", timeout: 5000 },
  })),
});
