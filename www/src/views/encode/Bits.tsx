import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Cue, type PageForm, singleCapcode, type Transmission } from "#core";
import type { Playback } from "../../devices/audio/player";
import { Inspector, type Trace } from "../../inspector";
import type { Way } from "../../letters/way";
import { route } from "../../state/route";
import { Notice } from "../../ui";

const CUE_INTERVAL_MS = 100;

/** The part of a playing programme that is on air, or was last. */
export function useCue(playing: Playback | undefined): Cue | undefined {
  const current = () => playing?.cues.findLast(({ start }) => start <= playing.elapsed()) ?? playing?.cues[0];
  const [, setCue] = useState<Cue>();
  useEffect(() => {
    if (!playing) return;
    const timer = setInterval(() => setCue(current()), CUE_INTERVAL_MS);
    return () => clearInterval(timer);
  }, [playing]);
  return current();
}

interface BitsProps extends Way {
  /** None while the form is refused. */
  composed?: Transmission;
  /** The same with its flipped bits. */
  sent?: Transmission;
  /** The page of a queue that is being edited. */
  page?: PageForm;
  playing?: Playback;
  traces?: Trace[];
  onFlipped: (flipped: Transmission) => void;
}

/** The inspector on what is composed, or on what a search is sending. */
export function Bits({ composed, sent, charset, table, reading, page, playing, traces, onFlipped }: BitsProps) {
  const cue = useCue(playing);
  const playhead = useMemo(() => playing && cue && (() => playing.elapsed() - cue.start), [playing, cue]);
  // Emptying a field to type it anew should not make the whole view jump.
  const lastSound = useRef(composed);
  lastSound.current = composed ?? lastSound.current;
  const shown = lastSound.current;
  const programme = playing?.programme;
  const isSequence = programme?.send === "search" || (programme?.send === "sounds" && programme.sounds.length > 1);
  const onAir = useMemo(
    () =>
      programme?.send === "pages"
        ? programme.transmission === sent
        : JSON.stringify(cue?.transmission) === JSON.stringify(sent),
    [programme, cue, sent],
  );
  // A flip comes back here through `onFlipped`. With the same element, that does not draw the inspector a second time.
  const inspector = useMemo(
    () =>
      shown && (
        <Inspector
          transmission={shown}
          {...{ charset, table, reading }}
          page={page && { capcode: singleCapcode(page.capcode), text: page.text }}
          onChange={onFlipped}
          playhead={onAir ? playhead : undefined}
          traces={traces}
          foldsAir={!route.peek().params.has("embed")}
          inUrl
        />
      ),
    [shown, charset, table, reading, page, onFlipped, onAir, playhead, traces],
  );

  // A link with flips was sent for its bits, and on a phone those lie below the form.
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const top = box.current?.getBoundingClientRect().top ?? 0;
    if (route.value.params.has("flips") && top > innerHeight / 2) box.current?.scrollIntoView();
  }, []);

  if (cue?.transmission && isSequence) {
    return <Inspector key="search" transmission={cue.transmission} flips={[]} playhead={playhead} />;
  }
  if (!inspector) return <Notice>The bits appear here as soon as the page can be sent.</Notice>;
  return (
    <div ref={box} class="encode-inspector" inert={!composed}>
      {inspector}
    </div>
  );
}
