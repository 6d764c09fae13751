import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { createPreference } from "./remembered";

function matching(query: string): ReadonlySignal<boolean> {
  const media = matchMedia(query);
  const matches = signal(media.matches);
  media.addEventListener("change", () => (matches.value = media.matches));
  return matches;
}

const systemIsDark = matching("(prefers-color-scheme: dark)");
const printMedia = matching("print");
/** A browser lays the pages out straight after this event, and tells of the media only later. */
const printing = signal(false);
addEventListener("beforeprint", () => (printing.value = true));
addEventListener("afterprint", () => (printing.value = false));
const choice = createPreference("theme", ["system", "light", "dark"]);
const systemTheme = computed(() => (systemIsDark.value ? "dark" : "light"));

/** The theme that the document has. Canvases watch it, since they cannot follow CSS. */
export const theme = signal<"light" | "dark" | "paper">("light");

/** Switching back to the system's theme follows the system again. */
export function switchTheme() {
  const next = theme.value === "dark" ? "light" : "dark";
  choice.set(next === systemTheme.value ? "system" : next);
}

effect(() => {
  const onScreen = choice.value === "system" ? systemTheme.value : choice.value;
  const wanted = printing.value || printMedia.value ? "paper" : onScreen;
  document.documentElement.dataset.theme = wanted;
  theme.value = wanted;
});
