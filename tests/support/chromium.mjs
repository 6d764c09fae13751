// How every test and benchmark starts the machine's own Chromium.

import { execFileSync } from "node:child_process";

const UNWANTED_FEATURES = [
  // Each new window would load two pages for its address bar, which is over a third of a short test's processor time.
  ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"],
  // This list takes the place of Playwright's own, which keeps the browser off the network and its tabs predictable.
  ["AimEnabled", "LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints", "PreconnectToSearch"],
  ["DestroyProfileOnBrowserClose", "HttpsFirstBalancedModeAutoEnable", "HttpsUpgrades", "PaintHolding"],
  ["AvoidCorsURLLoaderRestartOnRedirect", "AvoidUnnecessaryBeforeUnloadCheckSync"],
].flat();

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
      `--disable-features=${UNWANTED_FEATURES}`,
      ...extraFlags,
    ],
  };
}
