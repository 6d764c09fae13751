import { useLayoutEffect, useRef } from "preact/hooks";
import { clamp } from "../numbers";
import { type Entry, GLOSSARY, type TermName } from "./entries";
import "./definition.css";

const MARGIN_PX = 8;

interface DefinitionProps {
  name: TermName;
  /** The term's own element, beside which the definition stands. */
  anchor: HTMLElement;
  onClose: () => void;
}

/** A term's entry, above everything else, so that no scrolling box can cut it off. */
export function Definition({ name, anchor, onClose }: DefinitionProps) {
  const { title, text, lesson }: Entry = GLOSSARY[name];
  const box = useRef<HTMLSpanElement>(null);

  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    const place = () => {
      const { left, top, bottom } = anchor.getBoundingClientRect();
      const { offsetWidth, offsetHeight } = element;
      const fitsBelow = bottom + offsetHeight + MARGIN_PX < innerHeight;
      element.style.left = `${clamp(left, MARGIN_PX, document.documentElement.clientWidth - offsetWidth - MARGIN_PX)}px`;
      element.style.top = `${fitsBelow ? bottom : top - offsetHeight}px`;
    };
    // Safari before 17 has no top layer. There the style sheet alone lifts it.
    element.showPopover?.();
    place();

    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const closeIfOutside = ({ target }: Event) => anchor.parentElement?.contains(target as Node) || onClose();
    const closeOnEscape = ({ key }: KeyboardEvent) => {
      if (key !== "Escape") return;
      if (element.contains(document.activeElement)) anchor.focus();
      onClose();
    };
    addEventListener("scroll", place, options);
    addEventListener("resize", place, options);
    addEventListener("pointerdown", closeIfOutside, options);
    addEventListener("focusin", closeIfOutside, options);
    addEventListener("keydown", closeOnEscape, options);
    return () => listening.abort();
  }, [anchor, name]);

  return (
    <span ref={box} class="definition" popover={HTMLElement.prototype.showPopover === undefined ? undefined : "manual"}>
      <strong>{title}.</strong> {text} {lesson && <a href={`#/learn/${lesson}`}>Show me</a>}
    </span>
  );
}
