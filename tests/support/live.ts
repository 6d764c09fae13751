// What the tests of the Live view and of its table share.

import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { simulateDongle, transmitter } from "../dongle";
import { textTo } from "./codec";
import { expect } from "./fixtures";

export const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });

/** The table's lines that are in sight, or those of them with this text. */
export const lines = (page: Page, hasText?: string) => page.locator(".page-grid tbody tr", { hasText });

/** Those of them that are whole. Any break in the samples may cut a page short, and that copy gets a line of its own. */
export const wholeLines = (page: Page, hasText: string) => lines(page, hasText).filter({ hasNotText: "Damaged" });

export const notice = (page: Page, hasText: string | RegExp) => page.locator(".notice", { hasText });

export const expectStatus = (page: Page, text: string) => expect(page.locator(".live-status")).toContainText(text);

/** Sets the character set for all pages. */
export async function chooseCharset(page: Page, option: string | { label: string }) {
  if (!(await page.getByLabel("Character set").isVisible())) await page.getByText("Alphabet and reading").click();
  await page.getByLabel("Character set").selectOption(option);
}

export async function pageCount(page: Page) {
  return Number.parseInt((await page.locator(".page-count").innerText()).replaceAll(",", ""), 10);
}

/** Waits until more pages have been logged than there are now. */
export async function expectMorePages(page: Page) {
  const before = await pageCount(page);
  await expect.poll(() => pageCount(page)).toBeGreaterThan(before);
}

/** Waits until this much signal can be saved. With none, the buttons are disabled and their label says 30 s. */
export async function expectSignalKept(page: Page, seconds: number) {
  const labels = () => page.locator(".live-save .menu > button:enabled").allInnerTexts();
  await expect.poll(async () => Number(/\d+/.exec(String(await labels()))?.[0] ?? 0)).toBeGreaterThanOrEqual(seconds);
}

/** Opens Live, types the frequency, chooses a sample rate and connects. */
export async function connectDongle(page: Page, frequency: string, { rate = "0.24 MS/s" } = {}) {
  await page.goto("#/live");
  await page.getByLabel("Frequency", { exact: true }).fill(frequency);
  await page.locator("summary", { hasText: "Settings" }).click();
  await page.getByLabel("Sample rate").selectOption({ label: rate });
  await button(page, "Connect dongle").click();
}

/** The menu that each kind of file is in. */
const MENUS: Record<string, string | RegExp> = {
  CSV: "Export",
  "JSON Lines": "Export",
  "multimon-ng": "Export",
  WAV: /^Save the last/,
  SigMF: /^Save the last/,
};

export async function downloaded(page: Page, buttonName: string) {
  if (MENUS[buttonName]) await button(page, MENUS[buttonName]).click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, buttonName).click()]);
  return {
    name: download.suggestedFilename(),
    path: await download.path(),
    bytes: await readFile(await download.path()),
  };
}

export interface StoredLog {
  pages?: object[];
  demoPages?: object[];
  names?: object[];
}

/**
 * Writes a database as the first release did, with none of the product's code, `times` over with a serial number
 * in place of each `#` in a text and added to each capcode. Live must not have been opened yet.
 */
export async function storeVersion1(page: Page, log: StoredLog, { version = 1, times = 1 } = {}) {
  await page.goto("icon.svg");
  await page.evaluate(
    ({ log, version, times }) =>
      new Promise((resolve, reject) => {
        const request = indexedDB.open("pagerlab", version);
        request.onupgradeneeded = () => {
          const database = request.result;
          const pages = database.createObjectStore("pages", { autoIncrement: true });
          const demoPages = database.createObjectStore("demoPages", { autoIncrement: true });
          const names = database.createObjectStore("names", { keyPath: "capcode" });
          for (let serial = 0; serial < times; serial++) {
            for (const stored of (log.pages ?? []) as { text: string; capcode: number | null }[]) {
              const capcode = stored.capcode === null ? null : stored.capcode + serial;
              pages.add({ ...stored, capcode, text: stored.text.replace("#", String(serial)) });
            }
          }
          for (const stored of log.demoPages ?? []) demoPages.add(stored);
          for (const stored of log.names ?? []) names.add(stored);
        };
        request.onsuccess = () => resolve(request.result.close());
        request.onerror = () => reject(request.error);
      }),
    { log, version, times },
  );
}

/** Writes a database of format version 2, with none of the product's code. Live must not have been opened yet. */
export async function storeVersion2(
  page: Page,
  log: { pages: object[]; entries?: { key: number; value: object[] }[]; spans: object[] },
) {
  await page.goto("icon.svg");
  await page.evaluate(
    ({ pages, entries = [], spans }) =>
      new Promise((resolve, reject) => {
        const request = indexedDB.open("pagerlab", 2);
        request.onupgradeneeded = () => {
          const create = request.result.createObjectStore.bind(request.result);
          const [pageStore, entryStore] = [create("pages", { autoIncrement: true }), create("entries")];
          const spanStore = create("spans", { keyPath: "from" });
          create("demoPages", { autoIncrement: true });
          for (const stored of pages) pageStore.add(stored);
          for (const { key, value } of entries) entryStore.add(value, key);
          for (const span of spans) spanStore.add(span);
        };
        request.onsuccess = () => resolve(request.result.close());
        request.onerror = () => reject(request.error);
      }),
    log,
  );
}

/** Everything in one of the database's stores, with the blocks of entries joined. */
export function stored(page: Page, store: "pages" | "demoPages" | "entries" | "spans") {
  return page.evaluate(
    (store) =>
      new Promise<Record<string, unknown>[]>((resolve) => {
        const opening = indexedDB.open("pagerlab");
        opening.onsuccess = () => {
          const reading = opening.result.transaction(store).objectStore(store).getAll();
          reading.onsuccess = () => resolve(reading.result.flat());
          opening.result.close();
        };
      }),
    store,
  );
}

/** Starts Live on a simulated dongle that hears this text again and again, and waits for its first row. */
export async function receive(page: Page, text: string) {
  const carriers = [transmitter(439_987_500, "pocsag2400", [[textTo(8, text)]])];
  await simulateDongle(page, { board: "r820t", carriers });
  await connectDongle(page, "439.9875");
  await expect(lines(page, text).first()).toBeVisible();
}

/** To run in the decoder's Worker. From then on, `paintings` counts what is drawn on any of its canvases. */
export function watchPainting() {
  const scope = Object.assign(globalThis, { paintings: 0 });
  const context = OffscreenCanvasRenderingContext2D.prototype;
  for (const name of ["clearRect", "drawImage", "fill", "putImageData", "stroke"] as const) {
    const draw = context[name];
    context[name] = function (this: OffscreenCanvasRenderingContext2D, ...values: unknown[]) {
      scope.paintings++;
      Reflect.apply(draw, this, values);
    };
  }
}

/** Waits until the count of paintings stands still while three more pages are received. */
export async function expectNoPainting(paintings: () => Promise<unknown>, pages: () => Promise<number>) {
  await expect(async () => {
    const [painted, received] = [await paintings(), await pages()];
    await expect.poll(pages).toBeGreaterThan(received + 2);
    expect(await paintings()).toBe(painted);
  }).toPass({ timeout: 60_000 });
}
