// Decodes each file named on the command line, with the binary and in the Decode view, and prints time and memory.
// Memory is read from /proc, so this runs on Linux.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { chromium } from "@playwright/test";
import { preview } from "vite";
import { launchOptions } from "../support/chromium.mjs";
import { moveAbout, openDecode, outcome } from "./decode-view.mjs";

/** @param {number | undefined} pid @param {"VmRSS" | "RssAnon"} field */
function megabytes(pid, field) {
  try {
    const line = readFileSync(`/proc/${pid}/status`, "utf8").match(new RegExp(`${field}:\\s*(\\d+) kB`));
    return (Number(line?.[1] ?? 0) * 1024) / 1e6;
  } catch {
    return 0;
  }
}

/** Runs `work`, and gives its seconds and the peak of `memory`. @param {() => Promise<unknown>} work @param {() => number} memory */
async function measure(work, memory) {
  let peak = memory();
  const sampling = setInterval(() => {
    peak = Math.max(peak, memory());
  }, 20);
  const start = performance.now();
  await work().finally(() => clearInterval(sampling));
  return { seconds: (performance.now() - start) / 1000, peak };
}

/** @param {string} file */
async function onCommandLine(file) {
  const child = spawn(process.env.PAGERLAB ?? "target/release/pagerlab", ["decode", "--json", file], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  let lines = "";
  child.stdout.on("data", (chunk) => {
    lines += chunk;
  });
  const used = await measure(
    () => once(child, "close"),
    () => megabytes(child.pid, "VmRSS"),
  );
  if (child.exitCode !== 0) throw new Error(`pagerlab could not decode ${file}`);
  return { ...used, pages: lines.split("\n").length - 1, damaged: lines.split('"damaged":true').length - 1 };
}

/** @param {string} file @param {string} site */
async function inPage(file, site) {
  const browser = await chromium.launch(launchOptions());
  try {
    const page = await openDecode(browser, site);
    const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
    const renderers = processInfo.filter(({ type }) => type === "renderer");
    // What the tab has allocated, its Worker included. The rest of its resident memory is the browser's own code.
    const memory = () => Math.max(...renderers.map(({ id }) => megabytes(id, "RssAnon")));
    const idle = memory();
    const timing = await page.evaluateHandle(() => {
      const input = /** @type {HTMLElement} */ (document.querySelector("input[type=file]"));
      /** @type {Promise<number>} */
      const seconds = new Promise((resolve) => {
        let start = 0;
        input.addEventListener("input", () => {
          start = performance.now();
        });
        new MutationObserver(() => {
          if (document.querySelector('[data-status="done"], [data-status="failed"]')) {
            resolve((performance.now() - start) / 1000);
          }
        }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["data-status"] });
      });
      return { seconds };
    });
    await page.locator("input[type=file]").setInputFiles(file);
    const { peak } = await measure(() => timing.evaluate(({ seconds }) => seconds), memory);
    const seconds = await timing.evaluate(({ seconds }) => seconds);
    /** @type {number[]} */
    const repaints = [];
    const moving = await measure(async () => repaints.push(...(await moveAbout(page))), memory);
    return {
      ...(await outcome(page)),
      seconds,
      peak,
      idle,
      repaints: repaints.sort((a, b) => a - b),
      movingPeak: moving.peak,
    };
  } finally {
    await browser.close();
  }
}

const server = await preview({ logLevel: "silent", preview: { port: 0 } });
try {
  for (const file of process.argv.slice(2)) {
    const native = await onCommandLine(file);
    const page = await inPage(file, server.resolvedUrls?.local[0] ?? "");
    /** @param {{seconds: number, pages: number, peak: number}} run */
    const figures = ({ seconds, pages, peak }) =>
      `${seconds.toFixed(2)} s, ${(page.length / seconds).toFixed(1)} times real time, ${pages} pages, peak ${peak.toFixed(0)} MB`;
    console.log(`${basename(file)}: ${(statSync(file).size / 1e6).toFixed(0)} MB, ${page.length.toFixed(1)} s`);
    console.log(`  command line: ${figures(native)} resident; ${native.damaged} pages damaged`);
    console.log(`  Chromium:     ${figures(page)} allocated by the tab (${page.idle.toFixed(0)} MB before)`);
    const [median, worst] = [page.repaints[page.repaints.length >> 1], page.repaints.at(-1)].map((ms) =>
      ms?.toFixed(0),
    );
    console.log(
      `  Moving about: repainted in ${median} ms, at worst ${worst} ms; peak ${page.movingPeak.toFixed(0)} MB`,
    );
  }
} finally {
  await server.close();
}
