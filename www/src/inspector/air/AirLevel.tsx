import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, Canvas, clamp, type Draw, onKeys, useWidth } from "../../ui";
import type { Focus } from "../atlas";
import { duration } from "../format";
import { flipKeys, hoverable, type Scene, touchBit } from "../scene";
import { ROWS } from "./geometry";
import { drawOverview } from "./overview";
import { drawStrip } from "./strip";
import { drawTraces, TRACE_HEIGHT, type Trace } from "./traces";

/** Pixels a bit, at each step of the zoom. */
const CELLS = [1, 2, 5, 12, 20];
const FIRST_ZOOM = 3;
/** A press that moves further than this is a drag. */
const DRAG_FROM_PX = 5;

interface AirLevelProps {
  scene: Scene;
  received: boolean;
  recorded?: Trace;
  traces?: readonly Trace[];
}

/** The transmission as it goes on air: all of it to scale, and a magnified stretch that follows what is pointed at. */
export function AirLevel({ scene, received, recorded, traces = [] }: AirLevelProps) {
  const { atlas, selected, pointed, focus } = scene;
  const { bits, sections, seconds } = atlas.description;
  const [box, width] = useWidth<HTMLDivElement>();
  const [zoom, setZoom] = useState(FIRST_ZOOM);
  const cell = CELLS[zoom] ?? 1;
  const span = width / cell;
  const within = (start: number) => clamp(start, 0, Math.max(0, bits.length - span));

  /** The window stays where it is while the focus is in it. Otherwise it goes to the start of the focus's word. */
  const showing = (start: number, { air, word }: Focus) => {
    if (air >= start && air + 1 <= start + span) return within(start);
    const wordStart = word === undefined ? air : (atlas.description.words[word]?.air_start ?? air);
    const lead = Math.max(1, Math.min(span / 4, (span - atlas.width) / 2));
    return within(Math.round(air - wordStart + lead < span - 1 ? wordStart - lead : air - span / 2));
  };
  const [resting, setResting] = useState(-Infinity);
  useLayoutEffect(() => {
    if (span > 0) setResting((old) => showing(old, selected));
  }, [selected.air, span]);
  const [inStrip, setInStrip] = useState(false);
  const start = pointed && !inStrip ? showing(resting, pointed) : within(resting);

  const draw: Draw = (context, canvasWidth, _height, token) => {
    const painter = { context, width: canvasWidth, token, scene, window: { start, cell } };
    if (bits.length > 0) drawOverview(painter);
    if (recorded) drawTraces(painter, [recorded], ROWS.wave.top);
    drawStrip(painter, recorded ? "recorded" : received ? "redrawn" : "sent");
  };

  const press = useRef<{ x: number; start: number; overview: boolean; dragged: boolean }>(undefined);
  const overOverview = (event: MouseEvent) => press.current?.overview ?? event.offsetY < ROWS.wave.top;
  const locate = (event: MouseEvent) =>
    atlas.spotAt(overOverview(event) ? atlas.airAt((event.offsetX / width) * seconds) : start + event.offsetX / cell);
  const hover = hoverable(scene, locate);

  const onPointerMove = (event: PointerEvent) => {
    setInStrip(!overOverview(event));
    const held = press.current;
    if (!held) return hover.onPointerMove(event);
    held.dragged ||= Math.abs(event.offsetX - held.x) > DRAG_FROM_PX;
    if (held.overview) scene.select(locate(event));
    else if (held.dragged) setResting(within(held.start - (event.offsetX - held.x) / cell));
  };
  const onPointerUp = (event: PointerEvent) => {
    const spot = locate(event);
    const held = press.current;
    press.current = undefined;
    if (!held || held.dragged) return;
    if (!held.overview && "word" in spot && event.offsetY >= ROWS.bits.top) touchBit(scene, spot, event);
    else scene.select(spot);
  };

  const go = (air: number) => scene.select(atlas.spotAt(air));
  const section = atlas.sectionAt(focus.air);
  const stride = focus.word === undefined ? 1 : (atlas.description.words[focus.word]?.air_stride ?? 1);
  return (
    <section class="level air-level" aria-label="On air">
      <header class="level-head">
        <span class="caps">On air</span>
        <span class="level-note">
          {section?.label}
          {scene.timed && ` · ${duration(atlas.timeAt(focus.air))}`}
          {stride > 1 && <span class="wide-only"> · interleaved: the bits of one word go out {stride} apart</span>}
        </span>
        <span class="level-aside">
          <Button
            small
            variant="quiet"
            icon="minus"
            aria-label="Zoom out"
            disabled={zoom === 0}
            onClick={() => setZoom(zoom - 1)}
          />
          <Button
            small
            variant="quiet"
            icon="plus"
            aria-label="Zoom in"
            disabled={zoom === CELLS.length - 1}
            onClick={() => setZoom(zoom + 1)}
          />
        </span>
      </header>
      <div
        ref={box}
        class="air"
        role="slider"
        tabIndex={0}
        aria-label="Bits on air"
        aria-valuemin={0}
        aria-valuemax={Math.max(0, bits.length - 1)}
        aria-valuenow={selected.air}
        aria-valuetext={`${atlas.sectionAt(selected.air)?.label}, bit ${selected.air + 1} on air: ${bits[selected.air]}`}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          press.current = { x: event.offsetX, start, overview: overOverview(event), dragged: false };
        }}
        onPointerMove={onPointerMove}
        onPointerUp={onPointerUp}
        onPointerCancel={() => {
          press.current = undefined;
        }}
        onPointerLeave={() => {
          setInStrip(false);
          hover.onPointerLeave();
        }}
        onWheel={(event) => {
          if (Math.abs(event.deltaX) <= Math.abs(event.deltaY)) return;
          event.preventDefault();
          setResting(within(start + event.deltaX / cell));
        }}
        onKeyDown={onKeys({
          ArrowLeft: () => go(selected.air - 1),
          ArrowRight: () => go(selected.air + 1),
          PageUp: () => go(sections.findLast((other) => other.start < selected.air)?.start ?? 0),
          PageDown: () => go(sections.find((other) => other.start > selected.air)?.start ?? bits.length),
          Home: () => go(0),
          End: () => go(bits.length),
          ...flipKeys(scene),
        })}
      >
        <Canvas
          label={`The waveform${received ? (recorded ? " as received" : ", redrawn,") : ""} and its bits`}
          height={ROWS.height}
          draw={draw}
        />
        <Needle scene={scene} />
      </div>
      {traces.length > 0 && (
        <Canvas
          label={traces.map(({ label }) => label).join(", and ")}
          height={traces.length * TRACE_HEIGHT}
          draw={(context, width, _, token) =>
            drawTraces({ context, width, token, scene, window: { start, cell } }, traces)
          }
        />
      )}
    </section>
  );
}

function Needle({ scene: { atlas, playing } }: { scene: Scene }) {
  const air = playing.value;
  if (air === undefined) return null;
  return <div class="playhead" style={{ left: `${(100 * atlas.timeAt(air)) / atlas.description.seconds}%` }} />;
}
