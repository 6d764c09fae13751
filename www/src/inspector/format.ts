import type { WordStatus } from "#core";
import type { Tone } from "../ui";

export const duration = (seconds: number) =>
  seconds < 1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(3)} s`;

export const STATUS: Record<WordStatus, { label: string; tone: Tone }> = {
  clean: { label: "Valid", tone: "success" },
  corrected: { label: "Corrected", tone: "warning" },
  doubtful: { label: "Doubtful", tone: "warning" },
  lost: { label: "Lost", tone: "error" },
};

/** The certainty of a bit that is beyond doubt: the largest byte. */
export const CERTAIN = 255;

/** A space has to be seen where it stands alone. */
export const visible = (character: string) => (character === " " ? "␣" : character);

/** The names whose condition holds, as the value of a `class` attribute. */
export const classes = (names: Record<string, unknown>) =>
  Object.keys(names)
    .filter((name) => names[name])
    .join(" ");
