import { useMemo, useState } from "preact/hooks";
import type { Info } from "#receiver";
import { LANE_HEIGHT, type Timeline } from "../../../inspector/air/timeline";
import { hoverable } from "../../../inspector/scene";
import { type Item, lengthOf, selection } from "../../../recordings/state";
import { Button, Canvas, clock, count, onKeys, Panel, Segmented, useWidth } from "../../../ui";
import { inspected } from "../Transmission";
import { type Flag, flagsOf, selectFlag } from "./flags";
import { HEIGHT, markAt, paint, plotOf, SCALE, type Scene } from "./paint";
import { StretchBar, useStretch } from "./StretchBar";
import { useGestures } from "./useGestures";
import { type Listening, useListening } from "./useListening";
import { type Display, usePicture } from "./usePicture";
import { useFollowing, useViewport } from "./useViewport";
import { around, LEAST_SECONDS, type Span, shareOf, size, valueAt } from "./viewport";

const DISPLAYS = [
  { value: "waveform", label: "Waveform" },
  { value: "spectrogram", label: "Spectrogram" },
] as const;

/** Nothing of a pager's audio lies above this. */
const HIGHEST_AUDIO_HZ = 6000;
const MOST_COLUMNS = 1600;
/** Where a column spans more of the file than this, each is a read of its own, which costs time and memory. */
const SPARSE_FROM_BYTES = 1 << 15;
const MOST_SPARSE_COLUMNS = 512;
/** Single samples are drawn where no more than these are in sight: of audio, and of a band. Both are quick to repaint. */
const MOST_FRAMES = { audio: 20_000, band: 1_200_000 };
const LONGEST_TRACE_SECONDS = 1;

/** A recording from its whole length down to one bit, with its transmissions marked. */
export function Scope({ item, info }: { item: Item; info: Info }) {
  const { source, iq } = item;
  const { burst, failure, closeUp } = selection.value;
  const flags = useMemo(() => flagsOf(item), [item.marks, item.marks.size, item.failures]);
  const chosen = flags.find((flag) =>
    failure ? flag.failure === failure : burst !== undefined && flag.burst === burst,
  );
  const timeline = inspected.value?.burst.id === burst ? inspected.value : undefined;

  const length = lengthOf(item);
  const whole: Span = [0, Math.max(LEAST_SECONDS, length ?? item.seconds)];
  const band: Span = iq ? around(0, info.rate) : [0, Math.min(HIGHEST_AUDIO_HZ, info.rate / 2)];
  const viewport = useViewport({ time: whole, band }, iq);
  const { view, pan, zoom, frame } = viewport;
  const [glass, width] = useWidth<HTMLDivElement>();
  useFollowing(viewport, { flag: chosen, timeline, closeUp: closeUp && selection.value, width });
  const stretch = useStretch(chosen, whole, iq);
  const listening = useListening(source);

  const [preferred, setPreferred] = useState<Display>("waveform");
  const isClose = size(view.time) <= Math.min(LONGEST_TRACE_SECONDS, MOST_FRAMES[iq ? "band" : "audio"] / info.rate);
  const carrierHz = stretch.cut.carrier_hz;
  const mayTrace = isClose && (!iq || carrierHz !== undefined);
  const display = mayTrace && preferred === "waveform" ? "samples" : iq ? "spectrogram" : preferred;
  const isBand = iq && display === "spectrogram";

  const sharp = Math.min(MOST_COLUMNS, Math.round(width * devicePixelRatio));
  const bytesInView = (source.bytes.size * size(view.time)) / size(whole);
  const columns = bytesInView > sharp * SPARSE_FROM_BYTES ? Math.min(sharp, MOST_SPARSE_COLUMNS) : sharp;
  const plot = plotOf(isBand, width);
  const order = {
    ...view,
    display,
    iq,
    columns,
    rows: plot.height,
    carrierHz: display === "samples" ? carrierHz : undefined,
  } as const;
  const { result: picture, fresh } = usePicture(source, columns > 0 && length !== undefined ? order : undefined);
  const scene: Scene = {
    ...view,
    picture: (picture?.display === "spectrogram") === (display === "spectrogram") ? picture : undefined,
    marks: iq && !isBand ? flags.filter((flag) => flag === chosen) : flags,
    selected: chosen,
    iq: isBand,
    centreHz: info.centre_hz,
    decodedTo: item.status === "done" ? undefined : item.seconds,
  };
  // Pointing at a bit changes only what lies over the picture.
  const draw = useMemo(() => paint(scene), [JSON.stringify(order), picture, flags, chosen, scene.decodedTo]);

  const select = (flag: Flag | undefined) => flag && selectFlag(source.id, flag);
  const neighbour = (step: number) => flags[chosen ? flags.indexOf(chosen) + step : step > 0 ? 0 : -1];
  const gestures = useGestures({
    pan,
    zoom,
    tap(x, y) {
      const flag = markAt(scene, width, x, y);
      if (flag !== chosen || !timeline) select(flag);
      else timeline.scene.select(timeline.scene.atlas.spotAt(timeline.airAt(valueAt(view.time, x / width))));
    },
    selects: ({ shiftKey, offsetY }) => shiftKey || offsetY > HEIGHT - SCALE,
    select: (...ends) => stretch.select(valueAt(view.time, Math.min(...ends)), valueAt(view.time, Math.max(...ends))),
  });
  const onKeyDown = onKeys({
    ArrowLeft: () => pan(-0.2),
    ArrowRight: () => pan(0.2),
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(0.5),
    Home: viewport.showAll,
    Enter: () => stretch.select(...view.time),
  });

  const actions = (
    <>
      {(!iq || mayTrace) && (
        <Segmented label="Picture" hideLabel small value={preferred} options={DISPLAYS} onChange={setPreferred} />
      )}
      <div class="scope-keys">
        <Button
          small
          icon="left"
          aria-label="Previous transmission"
          disabled={!neighbour(-1)}
          onClick={() => select(neighbour(-1))}
        />
        <Button small disabled={!chosen} onClick={() => chosen && frame(chosen)}>
          Close up
        </Button>
        <Button
          small
          icon="right"
          aria-label="Next transmission"
          disabled={!neighbour(1)}
          onClick={() => select(neighbour(1))}
        />
      </div>
      <div class="scope-keys">
        <Button small icon="minus" aria-label="Zoom out" onClick={() => zoom(0.5)} />
        <Button small disabled={!viewport.isZoomed} onClick={viewport.showAll}>
          All
        </Button>
        <Button small icon="plus" aria-label="Zoom in" onClick={() => zoom(2)} />
      </div>
    </>
  );
  const [from, to] = view.time.map((seconds) => clock(seconds, 2));
  const percent = (seconds: number) => `${100 * shareOf(view.time, seconds)}%`;
  return (
    <Panel title="Signal" help="decode/the-signal" actions={actions}>
      <div ref={glass} class="scope recording-scope" aria-busy={!fresh}>
        <Canvas
          label={`The ${display === "samples" ? "waveform" : display} of ${source.hints.name} from ${from} to ${to}. ${count(flags.length, "transmission")} marked.`}
          height={HEIGHT}
          draw={draw}
          tabIndex={0}
          onKeyDown={onKeyDown}
          {...gestures}
        />
        {timeline && display !== "spectrogram" && (
          <Canvas
            label=""
            aria-hidden
            height={HEIGHT}
            draw={timeline.decisions(view.time, { top: plot.y, height: plot.height })}
          />
        )}
        {stretch.isOwn && (
          <div
            class="scope-stretch"
            style={{ left: percent(stretch.cut.start), right: `calc(100% - ${percent(stretch.cut.end)})` }}
          />
        )}
        <Playhead listening={listening} time={view.time} />
      </div>
      {timeline && <Lane timeline={timeline} time={view.time} />}
      <StretchBar key={chosen?.start} {...{ item, stretch, listening, chosen }} />
    </Panel>
  );
}

function Playhead({ listening, time }: { listening: Listening; time: Span }) {
  const seconds = listening.place.value;
  return seconds === undefined ? null : (
    <div class="scope-playhead" style={{ left: `${100 * shareOf(time, seconds)}%` }} />
  );
}

/** The inspector's bits, each under its own samples. The keyboard reaches them in the inspector. */
function Lane({ timeline, time }: { timeline: Timeline; time: Span }) {
  const { scene } = timeline;
  const locate = ({ offsetX, currentTarget }: MouseEvent) =>
    scene.atlas.spotAt(timeline.airAt(valueAt(time, offsetX / (currentTarget as Element).clientWidth)));
  return (
    <div class="scope-lane">
      <Canvas
        label="The words and bits that were read there"
        height={LANE_HEIGHT}
        draw={timeline.lane(time)}
        {...hoverable(scene, locate)}
        onPointerUp={(event) => scene.select(locate(event))}
      />
    </div>
  );
}
