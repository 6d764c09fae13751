import { createPreference } from "./remembered";
import { createStore } from "./store";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
/** Paper is light, whatever the screen is. */
const onPaper = matchMedia("print");
const choice = createPreference("theme", ["system", "light", "dark"]);

/** The theme in force. Canvases watch it, since they cannot follow CSS by themselves. */
export const theme = createStore<"light" | "dark">("light");

function systemTheme() {
  return systemIsDark.matches ? "dark" : "light";
}

function apply() {
  const chosen = choice.get();
  const next = onPaper.matches ? "light" : chosen === "system" ? systemTheme() : chosen;
  document.documentElement.dataset.theme = next;
  theme.set(next);
}

/** Switching back to the system's theme follows the system again. */
export function switchTheme() {
  const next = theme.get() === "dark" ? "light" : "dark";
  choice.set(next === systemTheme() ? "system" : next);
}

choice.subscribe(apply);
systemIsDark.addEventListener("change", apply);
onPaper.addEventListener("change", apply);
apply();
