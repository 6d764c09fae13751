import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["tests/unit/**/*.test.ts"], testTimeout: 60_000, expect: { poll: { timeout: 30_000 } } },
});
