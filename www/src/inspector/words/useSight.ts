import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { LineGroup, Run } from "./lines";

/** A list of up to this many lines is drawn whole, so that the browser's own search finds every word. */
const WHOLE_UP_TO_LINES = 48;
/** The browser scrolls ahead of the script, so a little more is drawn than is seen. */
const MARGIN_PX = 120;
const ALL: Run = { first: 0, count: Infinity };

/** The words whose lines are in sight in the list, or nearly. A keystroke then pays for those alone. */
export function useSight(list: RefObject<HTMLElement | null>, groups: LineGroup[], lines: number) {
  const [sight, setSight] = useState<Run>({ first: 0, count: 0 });
  const whole = lines <= WHOLE_UP_TO_LINES;

  useLayoutEffect(() => {
    const box = list.current;
    if (!box || whole) return;
    const look = () => {
      const seen = wordsInSight(box, groups);
      setSight((old) => (old.first === seen.first && old.count === seen.count ? old : seen));
    };
    look();
    const observer = new ResizeObserver(look);
    observer.observe(box);
    box.addEventListener("scroll", look);
    return () => {
      observer.disconnect();
      box.removeEventListener("scroll", look);
    };
  }, [groups, whole]);

  return whole ? ALL : sight;
}

function wordsInSight(list: HTMLElement, groups: LineGroup[]): Run {
  const { top, bottom } = list.getBoundingClientRect();
  const seen = [...list.querySelectorAll(".word-lines")].flatMap((element, place) => {
    const lines = groups[place]?.lines ?? [];
    const box = element.getBoundingClientRect();
    const lineAt = (y: number) => Math.max(0, ((y - box.top) / box.height) * lines.length);
    return lines.slice(Math.floor(lineAt(top - MARGIN_PX)), Math.ceil(lineAt(bottom + MARGIN_PX)));
  });
  const [first, last] = [seen[0]?.first ?? 0, seen.at(-1)?.first ?? -1];
  return { first, count: last + 1 - first };
}
