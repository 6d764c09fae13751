// Prints the webdriver.json with which wasm-bindgen-test starts Chromium.

import { launchOptions } from "./chromium.mjs";

// Chromium's sandbox does not start as root.
const { executablePath, args } = launchOptions(["--headless", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])]);
console.log(JSON.stringify({ "goog:chromeOptions": { binary: executablePath, args } }));
