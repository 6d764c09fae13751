import { useEffect, useRef, useState } from "preact/hooks";
import type { Timeline } from "../../../inspector/air/timeline";
import type { Flag } from "./flags";
import {
  around,
  CHANNEL_VIEW_HZ,
  inside,
  LEAST_SECONDS,
  moved,
  type Span,
  size,
  type Viewport,
  zoomed,
} from "./viewport";

/** Bits are this many pixels wide where their digits can be read. */
const READABLE_CELL_PX = 11;
/** What is framed leaves this much room around it. */
const ROOM = 1.15;

/** The part of a recording that is in sight, and the ways to move it. */
export function useViewport(whole: Viewport, iq: boolean) {
  const [wanted, setWanted] = useState<Partial<Viewport>>({});
  const fit = ({ time = whole.time, band = whole.band }: Partial<Viewport>): Viewport => ({
    time: inside(time, whole.time),
    band: iq ? inside(band, whole.band) : whole.band,
  });
  const view = fit(wanted);
  const change = (next: (view: Viewport) => Partial<Viewport>) => setWanted((old) => ({ ...old, ...next(fit(old)) }));
  return {
    view,
    isZoomed: size(view.time) < size(whole.time) * 0.999 || size(view.band) < size(whole.band) * 0.999,
    showAll: () => setWanted({}),
    pan: (across: number, down = 0) =>
      change(({ time, band }) => ({ time: moved(time, across), ...(wanted.band && { band: moved(band, -down) }) })),
    zoom: (factor: number, anchor = 0.5) =>
      change(({ time }) => ({ time: zoomed(time, factor, anchor, LEAST_SECONDS) })),
    frame: (
      { start, end, offset_hz }: Pick<Flag, "start" | "end" | "offset_hz">,
      seconds = ROOM * (end - start),
      hertz = CHANNEL_VIEW_HZ,
    ) =>
      setWanted({
        time: around((start + end) / 2, Math.max(LEAST_SECONDS, seconds)),
        ...(iq && { band: around(offset_hz, hertz) }),
      }),
  };
}

interface Chosen {
  flag: Flag | undefined;
  timeline: Timeline | undefined;
  /** Changes with each choice that asks for a close-up. */
  closeUp: unknown;
  width: number;
}

/** Brings into sight what is chosen elsewhere: a transmission, a page of the table, or a part of it in the inspector. */
export function useFollowing(
  { view, frame }: ReturnType<typeof useViewport>,
  { flag, timeline, closeUp, width }: Chosen,
) {
  const isOut = ([from, to]: Span, span: Span) => to < span[0] || from > span[1];
  useEffect(() => {
    if (!flag) return;
    if (closeUp && flag.failure) frame(flag);
    else if (isOut([flag.start, flag.end], view.time) || isOut([flag.offset_hz, flag.offset_hz], view.band)) {
      frame(flag, size(view.time), size(view.band));
    }
  }, [flag?.start, flag?.offset_hz, closeUp]);

  const selected = timeline?.scene.selected;
  const before = useRef<{ burst?: number; closeUp?: unknown }>({});
  useEffect(() => {
    if (!timeline || !selected) return;
    const { atlas } = timeline.scene;
    const stretchOf = (airs: number[]) => ({
      start: timeline.secondsAt(Math.min(...airs)),
      end: timeline.secondsAt(Math.max(...airs) + 1),
      offset_hz: timeline.burst.signal.offset_hz,
    });
    const isFirst = before.current.burst !== timeline.burst.id || before.current.closeUp !== closeUp;
    before.current = { burst: timeline.burst.id, closeUp };
    const own = stretchOf([selected.air, ...atlas.airOfSpans(selected.spans)]);
    const readable =
      ((timeline.secondsAt(selected.air + 1) - timeline.secondsAt(selected.air)) * width) / READABLE_CELL_PX;
    if (selected.bit !== undefined && size(view.time) > 2 * readable) {
      frame(own, Math.max(readable, ROOM * (own.end - own.start)));
    } else if (isFirst || (closeUp && selected.bit === undefined && isOut([own.start, own.end], view.time))) {
      const words = atlas.description.pages[selected.page ?? -1]?.words ?? [];
      const ends = words.flatMap((word) =>
        atlas.airOfSpans([0, atlas.width - 1].map((start) => ({ word, start, length: 1 }))),
      );
      const page = stretchOf([selected.air, ...ends]);
      if (closeUp) frame(page, Math.max(readable, ROOM * (page.end - page.start)));
    } else if (own.start < view.time[0] || own.end > view.time[1]) {
      frame(own, size(view.time), size(view.band));
    }
  }, [timeline?.burst.id, selected?.air, selected?.bit, closeUp]);
}
