import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { clamp } from "../ui";

/** Browsers cut elements off at some millions of pixels. A longer list scrolls faster than its scroll bar. */
const TALLEST = 8_000_000;
const SPARE_ROWS = 4;

/**
 * Which of `count` equally tall rows are in sight in a scrolling table with a sticky head.
 * Where `growsAtTop`, rows that are added leave a reader who has scrolled down looking at the same ones.
 */
export function useWindow(count: number, growsAtTop: boolean) {
  const table = useRef<HTMLTableElement>(null);
  const [{ rowHeight, height, scrollTop }, setView] = useState({ rowHeight: 26, height: 600, scrollTop: 0 });

  const measure = () => {
    const element = table.current;
    if (!element) return;
    const rowHeight = element.tBodies[0]?.rows[0]?.getBoundingClientRect().height;
    const [height, scrollTop] = [element.clientHeight - (element.tHead?.offsetHeight ?? 0), element.scrollTop];
    setView((view) => ({ rowHeight: rowHeight || view.rowHeight, height, scrollTop }));
  };
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (table.current) observer.observe(table.current);
    return () => observer.disconnect();
  }, [count > 0]);

  const bodyHeight = Math.min(count * rowHeight, TALLEST);
  const pace = bodyHeight < TALLEST ? 1 : (count * rowHeight - height) / (TALLEST - height);
  const scrollTo = (offset: number) => {
    if (table.current) table.current.scrollTop = offset / pace;
    measure();
  };

  const before = useRef(count);
  const added = growsAtTop && scrollTop > 0 ? Math.max(0, count - before.current) : 0;
  useLayoutEffect(() => {
    before.current = count;
    if (added > 0) scrollTo((table.current?.scrollTop ?? 0) * pace + added * rowHeight);
  });

  const offset = Math.min(scrollTop * pace + added * rowHeight, Math.max(0, count * rowHeight - height));
  const first = Math.max(0, Math.floor(offset / rowHeight) - SPARE_ROWS);
  const reveal = (place: number) => {
    const top = place * rowHeight;
    scrollTo(Math.min(top, Math.max(offset, top + rowHeight - height)));
  };
  return {
    table,
    measure,
    rowHeight,
    first,
    end: Math.min(count, Math.ceil((offset + height) / rowHeight) + SPARE_ROWS),
    bodyStyle: { height: `${bodyHeight}px`, "--shift": `${first * rowHeight - offset + offset / pace}px` },
    reveal,
    /** Moves the selection from the place `selected` as a key says. Escape selects the place -1, which no row has. */
    follow(event: KeyboardEvent, selected: number, select: (place: number) => void) {
      const rowsInSight = Math.max(1, Math.floor(height / rowHeight));
      const steps: Record<string, number> = {
        ArrowDown: 1,
        ArrowUp: -1,
        PageDown: rowsInSight,
        PageUp: -rowsInSight,
        Home: -count,
        End: count,
      };
      const step = steps[event.key];
      if (event.key === "Escape") select(-1);
      if (step === undefined) return;
      event.preventDefault();
      const place = clamp(selected + step, 0, count - 1);
      reveal(place);
      select(place);
    },
  };
}
