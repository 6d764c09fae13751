import type { Draw } from "../../ui";
import type { Scene } from "../scene";

/** The rows of the picture, in pixels from its top. */
export const ROWS = {
  sectionNames: 10,
  overview: { top: 15, height: 20 },
  /** Two lines lead from the overview's window down to the strip that magnifies it. */
  funnel: { top: 39, height: 11 },
  wave: { top: 50, height: 60 },
  bits: { top: 113, height: 22 },
  captions: 150,
  height: 156,
};

/** The stretch of air that the strip shows. */
interface Window {
  /** The air position at its left edge. */
  start: number;
  /** Pixels a bit. */
  cell: number;
}

export interface Painter {
  context: CanvasRenderingContext2D;
  width: number;
  token: Parameters<Draw>[3];
  scene: Scene;
  window: Window;
  /** Where bits are not equally wide, as on a scale of time, this places them. */
  xOf?: (air: number) => number;
}

/** Writes the first of these texts that fits in `room` pixels. */
export function writeFitting(context: CanvasRenderingContext2D, texts: string[], x: number, y: number, room: number) {
  const text = texts.find((candidate) => context.measureText(candidate).width <= room);
  if (text) context.fillText(text, x, y);
}
