import { useEffect, useRef, useState } from "preact/hooks";
import type { PageForm } from "#core";

/** Packing and drawing a queue longer than this takes too long to do at every key. */
const LONG_QUEUE = 20;
const TYPING_PAUSE_MS = 300;

/** The pages to encode: those of the form, which a long queue follows only when the typing pauses. */
export function usePaused(pages: PageForm[]) {
  const [paused, setPaused] = useState(pages);
  const long = pages.length > LONG_QUEUE;
  const encoded = useRef(pages);
  if (!long || paused === pages || pages.length !== encoded.current.length) encoded.current = pages;
  useEffect(() => {
    if (encoded.current === pages) return;
    const timer = setTimeout(() => setPaused(pages), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [pages]);
  return encoded.current;
}
