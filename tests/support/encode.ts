// The parts of the Encode view.

import type { Page } from "@playwright/test";
import { downloaded } from "./live";

export { button } from "./live";

export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });
export const word = (page: Page, hex: string) => page.getByRole("option", { name: hex });
export const decodedPage = (page: Page) => page.getByRole("region", { name: "Decoded page" });
export const unfold = (page: Page, summary: string) => page.locator("summary", { hasText: summary }).click();
export const download = (page: Page, name = "Download") => downloaded(page, name);
