// Recordings for the Decode view: made by our encoder, and saved again by sox and ffmpeg.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Page, test } from "@playwright/test";
import { type FileType, saveSignal, type Transmission, type TransmitOptions } from "#receiver";
import "./codec";

/** The path of a file in the running test's own folder. */
export function pathOf(name: string) {
  mkdirSync(test.info().outputDir, { recursive: true });
  return join(test.info().outputDir, name);
}

export function fileOf(name: string, bytes: Uint8Array | string) {
  writeFileSync(pathOf(name), bytes);
  return pathOf(name);
}

export function signalOf(transmission: Transmission, options: TransmitOptions, type: FileType) {
  return Buffer.concat(saveSignal({ send: "pages", transmission }, options, type, "recording"));
}

/** Runs a command such as `sox in.wav -r 8000 out.wav` in the test's folder, and gives the path of its last word. */
export function convert(command: string) {
  const [program = "", ...words] = command.split(" ");
  execFileSync(program, words, { cwd: pathOf(""), stdio: "pipe" });
  return pathOf(words.at(-1) ?? "");
}

export async function choose(page: Page, ...paths: string[]) {
  await page.locator("input[type=file]").setInputFiles(paths);
}

/** Lets go of a file over the page, as a drag from the desktop does. */
export async function drop(page: Page, path: string, name: string) {
  const dataTransfer = await page.evaluateHandle(
    ({ base64, name }) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
      return transfer;
    },
    { base64: readFileSync(path, "base64"), name },
  );
  await page.getByText("Choose files").waitFor();
  for (const type of ["dragenter", "dragover", "drop"]) await page.dispatchEvent("h1", type, { dataTransfer });
}
