// The parts of the Encode view.

import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";

export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });
export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const word = (page: Page, hex: string) => page.getByRole("option", { name: hex });
export const decodedPage = (page: Page) => page.getByRole("region", { name: "Decoded page" });
export const unfold = (page: Page, summary: string) => page.locator("summary", { hasText: summary }).click();

export async function download(page: Page, name = "Download") {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}
