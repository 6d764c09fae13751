// What the reader has selected and flipped. Both are kept as text, in the address or in the component.

import { useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { BitPlace, Transmission } from "#core";
import { route, setUrlParams } from "../state/route";
import { usePart } from "../state/watch";
import type { Atlas, Spot } from "./atlas";

function useText(name: string, inUrl: boolean): [string, (text: string) => void] {
  const [local, setLocal] = useState("");
  const shared = usePart(() => (inUrl && route.value.params.get(name)) || "");
  return inUrl ? [shared, (text) => setUrlParams({ [name]: text || undefined })] : [local, setLocal];
}

const whole = (text: string) => (/^\d{1,9}$/.test(text) ? Number(text) : undefined);

/** `word` and `bit` count from 0 in air order. A `bit` with no `word` is a place on air. */
export function useSelection(inUrl: boolean) {
  const [wordText, setWord] = useText("word", inUrl);
  const [bitText, setBit] = useText("bit", inUrl);
  const spot = useMemo((): Spot | undefined => {
    const [word, bit] = [whole(wordText), whole(bitText)];
    if (word !== undefined) return { word, bit };
    return bit === undefined ? undefined : { air: bit };
  }, [wordText, bitText]);
  const select = (next: Spot | undefined) => {
    setWord(String(next && "word" in next ? next.word : ""));
    setBit(String((next && ("word" in next ? next.bit : next.air)) ?? ""));
  };
  return [spot, select] as const;
}

export const formatFlips = (flips: readonly BitPlace[]) => flips.map(({ word, bit }) => `${word}.${bit}`).join("_");

/** Flipping a bit twice leaves it as it was. */
export function toggled(flips: readonly BitPlace[], place: BitPlace) {
  const others = flips.filter(({ word, bit }) => word !== place.word || bit !== place.bit);
  return others.length < flips.length ? others : [...flips, place];
}

export function parseFlips(text: string) {
  return [...text.matchAll(/(?:^|_)(\d{1,9})\.(\d\d?)(?=_|$)/g)]
    .map(([, word, bit]) => ({ word: Number(word), bit: Number(bit) }))
    .reduce<BitPlace[]>(toggled, []);
}

/** Flips belong to the words that they were made in, so they go when the transmission changes under them. */
export function useFlips(transmission: Transmission, inUrl: boolean) {
  const [text, setText] = useText("flips", inUrl);
  const before = useRef({ transmission, text });
  const stale =
    text !== "" &&
    text === before.current.text &&
    transmission !== before.current.transmission &&
    JSON.stringify(transmission) !== JSON.stringify(before.current.transmission);
  useLayoutEffect(() => {
    if (stale) setText("");
    else before.current = { transmission, text };
  });
  const flips = useMemo(() => (stale ? [] : parseFlips(text)), [stale, text]);
  return [flips, (next: readonly BitPlace[]) => setText(formatFlips(next))] as const;
}

/** Follows a playing sound. It is a signal, so that each frame redraws only the few parts that show it. */
export function usePlayhead(atlas: Atlas, playhead: (() => number | undefined) | undefined) {
  const playing = useSignal<number>();
  useEffect(() => {
    if (!playhead) {
      playing.value = undefined;
      return;
    }
    let frame = requestAnimationFrame(function follow() {
      const seconds = playhead();
      const onAir = seconds !== undefined && seconds >= 0 && seconds < atlas.description.seconds;
      playing.value = onAir ? Math.floor(atlas.airAt(seconds)) : undefined;
      frame = requestAnimationFrame(follow);
    });
    return () => cancelAnimationFrame(frame);
  }, [atlas, playhead, playing]);
  return playing;
}
