import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { createPreference } from "./remembered";

function matching(query: string): ReadonlySignal<boolean> {
  const media = matchMedia(query);
  const matches = signal(media.matches);
  media.addEventListener("change", () => (matches.value = media.matches));
  return matches;
}

const systemIsDark = matching("(prefers-color-scheme: dark)");
const onPaper = matching("print");
const choice = createPreference("theme", ["system", "light", "dark"]);
const systemTheme = computed(() => (systemIsDark.value ? "dark" : "light"));

/** The theme in force. Paper is light, whatever the screen is. Canvases watch it, since they cannot follow CSS. */
export const theme = computed(() => {
  if (onPaper.value) return "light";
  return choice.value === "system" ? systemTheme.value : choice.value;
});

/** Switching back to the system's theme follows the system again. */
export function switchTheme() {
  const next = theme.value === "dark" ? "light" : "dark";
  choice.set(next === systemTheme.value ? "system" : next);
}

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});
