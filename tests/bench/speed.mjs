// Prints a Markdown table of the processor time that each file takes: in multimon-ng, which is the first argument, on
// the command line and in the Decode view. Only `.raw` files, of 16-bit audio at 22050 Hz, go to multimon-ng.

import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { chromium } from "@playwright/test";
import { preview } from "vite";
import { launchOptions } from "../support/chromium.mjs";
import { openDecode, outcome } from "./decode-view.mjs";

const RUNS = 3;
/** A slow case is not run again once it has taken this much processor time. */
const ENOUGH_SECONDS = 5;
const DEMODULATORS = ["POCSAG512", "POCSAG1200", "POCSAG2400", "FLEX_NEXT"].flatMap((name) => ["-a", name]);

/** By the start of the names of the simulated files. @type {Record<string, string>} */
const TITLES = {
  squelch: "Open squelch",
  strong: "Discriminator, 25 dB",
  weak: "Discriminator, 10 dB",
  earphone: "Earphone, 20 dB",
  room: "Room, 25 dB",
  empty: "Band, no other carrier",
  crowded: "Band, 60 other carriers",
};

/** @template {{seconds: number}} Run @param {() => Run | Promise<Run>} run */
async function quickest(run) {
  let best = await run();
  for (let count = 1, spent = best.seconds; count < RUNS && spent < ENOUGH_SECONDS; count++) {
    const next = await run();
    spent += next.seconds;
    if (next.seconds < best.seconds) best = next;
  }
  return best;
}

/** A program's processor time, and its lines. Node cannot tell a child's time, so bash does. @param {string[]} command */
function timed(...command) {
  const script = 'TIMEFORMAT="%U %S"; time "$@" 2>/dev/null';
  const env = { ...process.env, LC_ALL: "C" };
  const run = spawnSync("bash", ["-c", script, "-", ...command], { env, encoding: "utf8", maxBuffer: 1 << 30 });
  if (run.status !== 0) throw new Error(`This failed: ${command.join(" ")}`);
  const seconds = run.stderr.split(" ").reduce((sum, part) => sum + Number(part), 0);
  return { seconds, lines: run.stdout.split("\n").filter(Boolean) };
}

/** All of Chromium's processor time from choosing the file until it is decoded. @param {import("@playwright/test").Browser} browser @param {string} site @param {string} file */
async function inPage(browser, site, file) {
  const devtools = await browser.newBrowserCDPSession();
  const times = async () => (await devtools.send("SystemInfo.getProcessInfo")).processInfo;
  const page = await openDecode(browser, site);
  const before = new Map((await times()).map(({ id, cpuTime }) => [id, cpuTime]));
  await page.locator("input[type=file]").setInputFiles(file);
  await page.locator('.recording:is([data-status="done"], [data-status="failed"])').waitFor();
  const seconds = (await times()).reduce((sum, { id, cpuTime }) => sum + cpuTime - (before.get(id) ?? 0), 0);
  const result = { seconds, ...(await outcome(page)) };
  await page.close();
  return result;
}

/** @param {string} program */
function versionOf(program) {
  const { stdout, stderr } = spawnSync(program, ["-h"], { encoding: "utf8" });
  const name = /^multimon-ng \S+/m.exec(`${stderr}\n${stdout}`)?.[0];
  if (!name) throw new Error(`${program} does not say that it is multimon-ng`);
  return name;
}

const [peer = "", ...files] = process.argv.slice(2);
const pagerlab = process.env.PAGERLAB ?? "target/release/pagerlab";
/** @param {(string | number)[]} cells */
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

printRow("Input", "Length", "Pages", versionOf(peer), "Command line", "Times as fast", "Decode view");
console.log(`|---|${"---:|".repeat(6)}`);
const server = await preview({ logLevel: "silent", preview: { port: 0 } });
const browser = await chromium.launch(launchOptions());
try {
  /** @type {Record<string, number[]>} */
  const costs = {};
  for (const file of files) {
    const isAudio = file.endsWith(".raw");
    const theirs = isAudio ? await quickest(() => timed(peer, "-q", "-t", "raw", ...DEMODULATORS, file)) : undefined;
    const ours = await quickest(() => timed(pagerlab, "decode", "--json", file));
    const page = await quickest(() => inPage(browser, server.resolvedUrls?.local[0] ?? "", file));
    const kind = basename(file).split(/[._]/)[0] ?? "";
    costs[kind] = [ours.seconds, page.seconds];
    printRow(
      TITLES[kind] ?? basename(file),
      `${page.length.toFixed(0)} s`,
      ours.lines.filter((line) => !JSON.parse(line).damaged).length,
      theirs ? `${theirs.seconds.toFixed(3)} s` : "",
      `${ours.seconds.toFixed(3)} s`,
      theirs ? (theirs.seconds / ours.seconds).toFixed(2) : "",
      `${page.seconds.toFixed(2)} s`,
    );
    if (page.pages !== ours.lines.length) {
      console.error(`The Decode view found ${page.pages} pages, and the command line ${ours.lines.length}.`);
    }
  }
  const { empty, crowded } = costs;
  if (empty && crowded) {
    const [native, page] = crowded.map((seconds, index) => (seconds / (empty[index] ?? 0)).toFixed(1));
    console.log(
      `\nThe crowded band costs ${native} times the other on the command line, and ${page} times in the view.`,
    );
  }
} finally {
  await browser.close();
  await server.close();
}
