import { useRef } from "preact/hooks";
import { clamp } from "../../../ui";

/** Distances and places are shares of the element's width and height. */
interface Gestures {
  pan(across: number, down: number): void;
  zoom(factor: number, anchor: number): void;
  /** In pixels. */
  tap(x: number, y: number): void;
  /** Whether a drag that starts with this press selects. */
  selects(press: PointerEvent): boolean;
  select(from: number, to: number): void;
}

/** A press that moves less than this many pixels is a tap. */
const TAP_SLOP = 4;

/** The handlers that turn drags, pinches, taps and the wheel into gestures. The plain wheel still scrolls the page. */
export function useGestures({ pan, zoom, tap, selects, select }: Gestures) {
  const pointers = useRef(new Map<number, { x: number; y: number }>()).current;
  const travel = useRef(0);
  const anchor = useRef<number>(undefined);
  type On<E> = E & { currentTarget: HTMLElement };
  return {
    onPointerDown(event: On<PointerEvent>) {
      if (event.button !== 0) return;
      if (pointers.size === 0) travel.current = 0;
      anchor.current = selects(event) ? event.offsetX / event.currentTarget.clientWidth : undefined;
      pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove({ pointerId, clientX: x, clientY: y, currentTarget }: On<PointerEvent>) {
      const last = pointers.get(pointerId);
      if (!last) return;
      const { left, width, height } = currentTarget.getBoundingClientRect();
      const [other] = [...pointers.values()].filter((pointer) => pointer !== last);
      pointers.set(pointerId, { x, y });
      travel.current += Math.hypot(x - last.x, y - last.y);
      const spread = (from: number) => Math.max(20, Math.abs(from - (other?.x ?? 0)));
      if (other) zoom(spread(x) / spread(last.x), (other.x - left) / width);
      else if (travel.current <= TAP_SLOP) return;
      else if (anchor.current !== undefined) select(anchor.current, clamp((x - left) / width, 0, 1));
      else pan((last.x - x) / width, (last.y - y) / height);
    },
    onPointerUp({ pointerId, offsetX, offsetY }: On<PointerEvent>) {
      if (pointers.delete(pointerId) && travel.current <= TAP_SLOP) tap(offsetX, offsetY);
    },
    onPointerCancel({ pointerId }: On<PointerEvent>) {
      pointers.delete(pointerId);
    },
    onDblClick({ offsetX, currentTarget }: On<MouseEvent>) {
      zoom(4, offsetX / currentTarget.clientWidth);
    },
    onWheel(event: On<WheelEvent>) {
      const { deltaX, deltaY, offsetX, currentTarget } = event;
      // A pinch on a trackpad comes as the wheel with Ctrl held.
      const zooming = event.ctrlKey || event.metaKey;
      if (!zooming && Math.abs(deltaX) <= Math.abs(deltaY)) return;
      event.preventDefault();
      if (zooming) zoom(2 ** clamp(-deltaY / 70, -1, 1), offsetX / currentTarget.clientWidth);
      else pan(deltaX / currentTarget.clientWidth, 0);
    },
  };
}
