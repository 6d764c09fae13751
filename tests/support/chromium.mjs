// How every test and benchmark starts the machine's own Chromium.

import { execFileSync } from "node:child_process";

/** Playwright's launch options. @param {string[]} [extraFlags] */
export function launchOptions(extraFlags = []) {
  return {
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      ...extraFlags,
    ],
  };
}
