import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { TermName } from "./entries";

/** A pointer that only passes over a term does not open it. */
const HOVER_MS = 300;

type Loaded = typeof import("./Definition");

/** A word that explains itself: while the pointer rests on it, or from a click, a tap or Enter until the next. */
export function Term({ name, children }: { name: TermName; children: ComponentChildren }) {
  const [state, setState] = useState<"closed" | "pointed" | "pinned">("closed");
  // The glossary is no part of the first view: it loads when a term is first opened.
  const [loaded, setLoaded] = useState<Loaded>();
  const button = useRef<HTMLButtonElement>(null);
  const timer = useRef<number>(undefined);
  const open = state !== "closed";
  const close = () => setState("closed");
  useEffect(() => {
    if (open) import("./Definition").then(setLoaded, close);
  }, [open]);

  const hover = (next: typeof state) => (event: PointerEvent) => {
    clearTimeout(timer.current);
    if (event.pointerType === "touch") return;
    timer.current = window.setTimeout(() => setState((now) => (now === "pinned" ? now : next)), HOVER_MS);
  };
  const toggle = () => {
    clearTimeout(timer.current);
    setState(state === "pinned" ? "closed" : "pinned");
  };
  return (
    <span class="term" onPointerEnter={hover("pointed")} onPointerLeave={hover("closed")}>
      <button ref={button} type="button" aria-expanded={open} onClick={toggle}>
        {children}
      </button>
      <span aria-live={open ? "polite" : undefined}>
        {open && loaded && button.current && <loaded.Definition name={name} anchor={button.current} onClose={close} />}
      </span>
    </span>
  );
}
