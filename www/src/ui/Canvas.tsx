import { effect, signal, untracked } from "@preact/signals";
import type { CanvasHTMLAttributes } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { theme } from "../state/theme";
import { useWidth } from "./useWidth";

/** Draws in CSS pixels on a cleared canvas. `token("ink")` is the present value of the style sheet's `--ink`. */
export type Draw = (
  context: CanvasRenderingContext2D,
  width: number,
  height: number,
  token: (name: string) => string,
) => void;

type CanvasProps = Omit<CanvasHTMLAttributes<HTMLCanvasElement>, "height" | "width" | "class" | "style" | "role"> & {
  /** What the picture shows, for those who cannot see it. */
  label: string;
  height: number;
  draw: Draw;
};

/** Counts the arrivals of fonts: text on a canvas does not change by itself when its font comes. */
const fontLoads = signal(0);
document.fonts.addEventListener("loadingdone", () => fontLoads.value++);

const tokens = new Map<string, string>();

/** Asking the browser for a style makes it work out the whole page's, so each answer is kept. */
function token(name: string) {
  const key = `${theme.peek()} ${name}`;
  let value = tokens.get(key);
  if (value === undefined) {
    value = getComputedStyle(document.documentElement).getPropertyValue(`--${name.replace(/^--/, "")}`);
    tokens.set(key, value);
  }
  return value;
}

/** A sharp canvas as wide as its parent, drawn again when `draw`, its size or the theme changes. */
export function Canvas({ label, height, draw, ...rest }: CanvasProps) {
  const [canvas, width] = useWidth<HTMLCanvasElement>();

  const paint = () => {
    const context = canvas.current?.getContext("2d");
    if (!context || width === 0) return;
    const pixels = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
    // Setting a size makes a new bitmap even where the size is the same.
    if (context.canvas.width === pixels.width && context.canvas.height === pixels.height) context.reset();
    else Object.assign(context.canvas, pixels);
    context.scale(context.canvas.width / width, context.canvas.height / height);
    context.font = `11px ${token("font-mono")}`;
    draw(context, width, height, token);
  };
  // Printing does not wait for the next render, so a new look is painted at once.
  useLayoutEffect(
    () =>
      effect(() => {
        void [theme.value, fontLoads.value];
        untracked(paint);
      }),
    [draw, width, height],
  );

  return (
    <canvas ref={canvas} class="canvas" style={{ height: `${height}px` }} role="img" aria-label={label} {...rest} />
  );
}
