// Live at 2.4 MS/s, with the waterfall on screen and eight carriers that hardly ever fall silent.

import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type CDPSession, type Page, test } from "@playwright/test";
import type { Mode } from "#core";
import { simulateDongle, transmitter } from "../dongle";
import { importList, longList } from "../support/capcodes";
import { textTo } from "../support/codec";
import { connectDongle, lines, pageCount } from "../support/live";

const SECONDS = Number(process.env.BENCH_SECONDS);
const ENTRIES = Number(process.env.ENTRIES ?? 0);
const REPORTS = Math.min(20, Math.ceil(SECONDS / 10));
/** Long enough for the 30 seconds of signal that can be saved to have filled their memory. */
const WARM_UP_SECONDS = 32;

/** How long the pages that were on their way at the end are waited for. */
const SETTLE_SECONDS = 3;

const CHANNELS: [offsetKhz: number, Mode][] = [
  [-900, "pocsag512"],
  [-612.5, "flex1600/2"],
  [-300, "pocsag2400"],
  [0, "pocsag1200"],
  [25, "flex3200/2"],
  [337.5, "flex3200/4"],
  [600, "pocsag1200"],
  [875, "flex6400/4"],
];

const carriers = CHANNELS.map(([offsetKhz, mode], channel) => {
  const transmissions = [0, 1, 2, 3].map((turn) =>
    [0, 1].map((index) =>
      textTo(1_000_000 + 4 * index, `Carrier ${channel}, page ${2 * turn + index}: please call the desk`),
    ),
  );
  return transmitter(439_987_500 + 1000 * offsetKhz, mode, transmissions, { pauseSeconds: 0.1 });
});
const sent = new Map(
  carriers.flatMap(({ pageEnds, loopSeconds }, channel) =>
    pageEnds.map(({ text, seconds }) => [text, { seconds, loopSeconds, mode: CHANNELS[channel]?.[1] }] as const),
  ),
);

/** Notes when each new line has been painted. The function that it gives takes the notes made so far. */
async function watchLines(page: Page) {
  const seen = await page.evaluateHandle(() => {
    const seen: { text: string; at: number }[] = [];
    const painted = new MessageChannel();
    painted.port1.onmessage = ({ data }: MessageEvent<string[]>) =>
      seen.push(...data.map((text) => ({ text, at: performance.timeOrigin + performance.now() })));
    new MutationObserver((changes) => {
      const added = changes.flatMap(({ addedNodes }) => [...addedNodes] as Element[]);
      // A damaged page starts with its badge, and notes follow the text.
      const texts = added.map((line) => line.querySelector(".page-text div")?.firstChild?.textContent ?? "");
      // A message posted in a frame's callback arrives once that frame is painted.
      if (texts.length > 0) requestAnimationFrame(() => painted.port2.postMessage(texts));
    }).observe(document.querySelector(".page-grid tbody") as Element, { childList: true });
    return seen;
  });
  return () => seen.evaluate((notes) => notes.splice(0));
}

/**
 * Finds the line of each page whose last bit left between `from` and `to`; all times are Unix milliseconds. To count the
 * lines of that time instead would miss the pages that are on their way at its end.
 */
function matched(seen: { text: string; at: number }[], onAirAt: number, from: number, to: number) {
  const delays: { mode: Mode | undefined; ms: number }[] = [];
  const missing: string[] = [];
  for (const [text, { seconds, loopSeconds, mode }] of sent) {
    const shownAt = seen.filter((line) => line.text === text).map(({ at }) => at);
    for (let end = onAirAt + 1000 * seconds; end <= to; end += 1000 * loopSeconds) {
      if (end < from) continue;
      const at = shownAt.find((at) => at >= end && at < end + 1000 * loopSeconds);
      if (at === undefined) missing.push(`"${text}" in ${mode}, at ${((end - from) / 1000).toFixed(1)} s`);
      else delays.push({ mode, ms: at - end });
    }
  }
  return { delays, missing };
}

/** The seconds for which each thread of these processes has run so far, and has waited for a core. */
function threadSeconds(processes: { type: string; id: number }[]) {
  const threads = processes.flatMap(({ type, id }) =>
    readdirSync(`/proc/${id}/task`).flatMap((thread) => {
      try {
        const read = (name: string) => readFileSync(`/proc/${id}/task/${thread}/${name}`, "utf8").trim();
        const [ran = 0, waited = 0] = read("schedstat").split(" ").map(Number);
        return [[`${type}: ${read("comm")} ${thread}`, { ran: ran / 1e9, waited: waited / 1e9 }] as const];
      } catch {
        // It has just ended.
        return [];
      }
    }),
  );
  return new Map(threads);
}

/** The dongle's is the last of them to start. */
const isWorker = (thread: string) => thread.includes("DedicatedWorker");

/** In MB of 2^20 bytes. What is resident but not allocated is the browser's own files, which all tabs share. */
function memoryOf(pid: number) {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  const field = (name: string) => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1]) / 1024;
  return { resident: field("VmRSS"), allocated: field("RssAnon") + field("RssShmem") };
}

const memoryText = ({ resident, allocated }: ReturnType<typeof memoryOf>) =>
  `${Math.round(resident)} MB resident, of which ${Math.round(allocated)} MB allocated`;

/** The processor seconds used so far by each kind of Chromium's processes, and the memory of the largest renderer. */
async function usage(devtools: CDPSession) {
  const { processInfo } = await devtools.send("SystemInfo.getProcessInfo");
  const seconds = (type?: string) =>
    processInfo.reduce((sum, info) => sum + (type === undefined || info.type === type ? info.cpuTime : 0), 0);
  const renderers = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => memoryOf(id));
  const [memory = { resident: 0, allocated: 0 }] = renderers.sort((a, b) => b.resident - a.resident);
  return {
    all: seconds(),
    page: seconds("renderer"),
    ...memory,
    threads: threadSeconds(processInfo),
    at: Date.now() / 1000,
  };
}

function quantile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}

function spread(delays: number[]) {
  const at = (share: number) => Math.round(quantile(delays, share) ?? Number.NaN);
  return { pages: delays.length, "median ms": at(0.5), "99 % ms": at(0.99), "worst ms": at(1) };
}

test.use({ viewport: { width: 1360, height: 1100 } });

test(`Live for ${SECONDS} s, after ${WARM_UP_SECONDS} s of warming up, with ${ENTRIES} entries`, async ({
  page,
  browser,
}) => {
  const devtools = await browser.newBrowserCDPSession();
  const dongle = await simulateDongle(page, { board: "r820t", carriers });
  if (ENTRIES > 0) {
    // The rules for words match no page, but with them every page must be judged, and not only those in sight.
    await importList(page, longList(ENTRIES));
    await importList(page, "capcode,text,action\n,fire,alert\n,test,hide", "words.csv");
  }
  await connectDongle(page, "439.9875", { rate: "2.4 MS/s" });
  await page.locator("summary", { hasText: "Settings" }).click();
  await lines(page).first().waitFor();
  await page.getByLabel("Fold repeats").uncheck();
  await page.evaluate(() => scrollTo(0, 0));
  await sleep(1000 * WARM_UP_SECONDS);

  const takeSeen = await watchLines(page);
  let [simulating, waitedBefore] = [0, 0];
  const measure = async () => {
    const { workMs, ...counts } = await dongle(({ bench }) => {
      const { workMs = [], overflowSeconds: overflow, onAirAt = 0 } = bench;
      bench.workMs = [];
      return { workMs, overflow, onAirAt };
    });
    const used = await usage(devtools);
    // The simulation is timed by the clock, which includes any wait for a core. So all that its thread has waited is
    // taken off, or on a busy machine each block is counted as one of the quicker ones. Both err on the low side.
    const waited = [...used.threads].findLast(([name]) => isWorker(name))?.[1].waited ?? 0;
    const lessWaiting = workMs.reduce((sum, ms) => sum + ms, 0) / 1000 - (waited - waitedBefore);
    simulating += Math.max(lessWaiting, (workMs.length * (quantile(workMs, 0.1) ?? 0)) / 1000);
    waitedBefore = waited;
    return { ...counts, simulating, ...used, pages: await pageCount(page) };
  };
  type Measure = Awaited<ReturnType<typeof measure>>;
  const percent = (from: Measure, to: Measure, part: "all" | "page") =>
    Number(((100 * (to[part] - from[part] - (to.simulating - from.simulating))) / (to.at - from.at)).toFixed(1));

  const first = await measure();
  let last = first;
  const seen: Awaited<ReturnType<typeof takeSeen>> = [];
  for (let report = 0; report < REPORTS; report++) {
    await sleep((1000 * SECONDS) / REPORTS);
    const now = await measure();
    seen.push(...(await takeSeen()));
    const [time, memory] = [Math.round(now.at - first.at), memoryText(now)];
    console.log(`${time} s: ${percent(last, now, "all")} % of a core, ${memory}, ${now.pages} pages in the log`);
    last = now;
  }

  await sleep(1000 * SETTLE_SECONDS);
  seen.push(...(await takeSeen()));
  const { delays, missing } = matched(seen, first.onAirAt, 1000 * first.at, 1000 * last.at);
  const unknown = seen.filter(({ text }) => !sent.has(text)).length;
  const modes = [...new Set(CHANNELS.map(([, mode]) => mode))];
  const delaysOf = (wanted?: Mode) =>
    spread(delays.filter(({ mode }) => !wanted || mode === wanted).map(({ ms }) => ms));
  const warnings = await page.locator(".live-notices .notice-title").allInnerTexts();

  console.log("\nFrom a page's last bit to the screen");
  console.table({ ...Object.fromEntries(modes.map((mode) => [mode, delaysOf(mode)])), all: delaysOf() });
  console.log(`Share of one core, less the simulated dongle: ${percent(first, last, "all")} % for all of Chromium`);
  console.log(`  of which the page and its Workers: ${percent(first, last, "page")} %`);
  const shareOf = (seconds: number) => (100 * seconds) / (last.at - first.at);
  const simulated = shareOf(last.simulating - first.simulating);
  const threads = [...last.threads].map(([name, { ran }]) => ({
    name,
    share: shareOf(ran - (first.threads.get(name)?.ran ?? 0)),
  }));
  console.log(
    `Busy threads. The last Worker's share includes the simulated dongle, taken as ${simulated.toFixed(1)} %`,
  );
  for (const { name, share } of threads) if (share >= 0.2) console.log(`  ${share.toFixed(1).padStart(5)} %  ${name}`);
  if (simulated > (threads.findLast(({ name }) => isWorker(name))?.share ?? 0)) {
    console.log("TOO BUSY: the simulated dongle waited for a core, so too much was taken off. Run this again.");
  }
  console.log(`The tab's memory at first: ${memoryText(first)}\nThe tab's memory at last: ${memoryText(last)}`);
  console.log(
    `Pages: ${delays.length + missing.length} sent, ${delays.length} shown right, ${unknown} shown damaged or wrong`,
  );
  for (const line of missing) console.log(`  not shown: ${line}`);
  console.log(`Samples lost in the dongle: ${(last.overflow - first.overflow).toFixed(3)} s`);
  console.log(`Losses and warnings shown by the page: ${warnings.join("; ") || "none"}`);
});
