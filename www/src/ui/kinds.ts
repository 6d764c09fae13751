import type { Kind, Page } from "#core";

/** What each kind of page is called, everywhere. */
export const KIND_NAMES: Record<Kind, string> = {
  alpha: "Text",
  numeric: "Digits",
  tone: "Tone",
  binary: "Bytes",
  secure: "Secure",
};

/** Such as "text, function 3". */
export function kindText(page: Page) {
  return KIND_NAMES[page.kind].toLowerCase() + (page.function == null ? "" : `, function ${page.function}`);
}
