import type { ReadonlySignal } from "@preact/signals";
import type { BitPlace } from "#core";
import type { Atlas, Focus, Spot } from "./atlas";

/** What every level of the inspector draws, and what it can do. */
export interface Scene {
  atlas: Atlas;
  selected: Focus;
  /** What the pointer rests on, if anything. */
  pointed: Focus | undefined;
  /** What is lit and explained: `pointed`, or else `selected`. */
  focus: Focus;
  /** For each word, the bits that the reader has flipped. */
  flipped: Map<number, number[]>;
  /** For each bit of a word, its number in the chosen numbering. */
  numbers: readonly number[];
  /** False where the speed is only assumed, so that no speed or time may be shown. */
  timed: boolean;
  /** The air position that is being played. */
  playing: ReadonlySignal<number | undefined>;
  point(spot: Spot | undefined): void;
  select(spot: Spot): void;
  /** Flips a bit and selects it. */
  flip(place: BitPlace): void;
}

/** Pointer handlers for an element in which `locate` says what lies under the pointer. A finger never hovers. */
export function hoverable(scene: Scene, locate: (event: PointerEvent) => Spot | undefined) {
  return {
    onPointerMove: (event: PointerEvent) => event.pointerType !== "touch" && scene.point(locate(event)),
    onPointerLeave: () => scene.point(undefined),
  };
}

/** The keys that flip the selected bit. */
export function flipKeys({ selected: { word, bit }, flip }: Scene) {
  const action = () => word !== undefined && flip({ word, bit: bit ?? 0 });
  return { " ": action, Enter: action };
}

/** The number in a `data-` attribute of the nearest element round the event's target that has it. */
export function dataNumber(event: Event, name: string) {
  const value = (event.target as Element).closest(`[data-${name}]`)?.getAttribute(`data-${name}`);
  return value == null ? undefined : Number(value);
}

/** Scrolls one box, and never the page, until a child of it is in sight. */
export function reveal(box: HTMLElement | null, selector: string) {
  const child = box?.querySelector(selector);
  if (!box || !child) return;
  const [outer, inner] = [box.getBoundingClientRect(), child.getBoundingClientRect()];
  const covered = Number.parseFloat(getComputedStyle(box).scrollPaddingTop) || 0;
  const [above, below] = [outer.top + covered - inner.top, inner.bottom - outer.bottom];
  if (Math.max(above, below) > 2 * inner.height) box.scrollTop += inner.top - outer.top - outer.height / 3;
  else if (above > 0) box.scrollTop -= above;
  else if (below > 0) box.scrollTop += below;
}

/** A click on a small bit flips it. A finger covers several, so it selects first and flips at the second tap. */
export function touchBit(scene: Scene, { word, bit }: { word: number; bit?: number }, press: PointerEvent | undefined) {
  const aimed = press?.pointerType !== "touch" || (scene.selected.word === word && scene.selected.bit === bit);
  if (aimed && bit !== undefined) scene.flip({ word, bit });
  else scene.select({ word, bit });
}
