import { useEffect, useMemo, useState } from "preact/hooks";
import type { Info, Mark } from "#receiver";
import { type Item, lengthOf, selectBurst, selection } from "../../../recordings/state";
import { usePart } from "../../../state/watch";
import { Button, Canvas, clock, count, onKeys, Panel, Segmented, useWidth } from "../../../ui";
import { HEIGHT, markAt, paint, plotOf, type Scene } from "./paint";
import { useGestures } from "./useGestures";
import { type Display, usePicture } from "./usePicture";
import { around, CHANNEL_VIEW_HZ, inside, LEAST_SECONDS, moved, size, type Viewport, zoomed } from "./viewport";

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

/** A recording's waveform or spectrogram, with its transmissions marked. */
export function Scope({ item, info }: { item: Item; info: Info }) {
  const { source, iq, marks } = item;
  const selected = usePart(() => selection.value.burst);
  const chosen = selected === undefined ? undefined : marks.get(selected);
  const [audioDisplay, setAudioDisplay] = useState<Display>("waveform");
  const display = iq ? "spectrogram" : audioDisplay;

  const length = lengthOf(item);
  const whole: Viewport = {
    time: [0, Math.max(LEAST_SECONDS, length ?? item.seconds)],
    band: iq ? around(0, info.rate) : [0, Math.min(HIGHEST_AUDIO_HZ, info.rate / 2)],
  };
  const [wanted, setWanted] = useState<Partial<Viewport>>({});
  const fit = ({ time = whole.time, band = whole.band }: Partial<Viewport>): Viewport => ({
    time: inside(time, whole.time),
    band: iq ? inside(band, whole.band) : whole.band,
  });
  const view = fit(wanted);
  const change = (next: (view: Viewport) => Partial<Viewport>) => setWanted((old) => ({ ...old, ...next(fit(old)) }));
  const pan = (across: number, down = 0) =>
    change(({ time, band }) => ({ time: moved(time, across), ...(wanted.band && { band: moved(band, -down) }) }));
  const zoom = (factor: number, anchor = 0.5) =>
    change(({ time }) => ({ time: zoomed(time, factor, anchor, LEAST_SECONDS) }));
  const frame = ({ start, end, offset_hz }: Mark, seconds = 1.15 * (end - start), hertz = CHANNEL_VIEW_HZ) =>
    setWanted({ time: around((start + end) / 2, seconds), ...(iq && { band: around(offset_hz, hertz) }) });

  // A page chosen in the table is brought into sight.
  useEffect(() => {
    if (!chosen) return;
    const offBand = iq && (chosen.offset_hz < view.band[0] || chosen.offset_hz > view.band[1]);
    if (offBand || chosen.end < view.time[0] || chosen.start > view.time[1])
      frame(chosen, size(view.time), size(view.band));
  }, [chosen]);

  const [glass, width] = useWidth<HTMLDivElement>();
  const sharp = Math.min(MOST_COLUMNS, Math.round(width * devicePixelRatio));
  const bytesInView = (source.bytes.size * size(view.time)) / size(whole.time);
  const columns = bytesInView > sharp * SPARSE_FROM_BYTES ? Math.min(sharp, MOST_SPARSE_COLUMNS) : sharp;
  const order = { ...view, display, iq, columns, rows: plotOf(iq, width).height };
  const { result: picture, fresh } = usePicture(source, columns > 0 && length !== undefined ? order : undefined);
  const scene: Scene = {
    ...view,
    picture: picture?.display === display ? picture : undefined,
    marks: useMemo(() => [...marks.values()].sort((a, b) => a.start - b.start), [marks.size]),
    selected,
    iq,
    centreHz: info.centre_hz,
    decodedTo: item.status === "done" ? undefined : item.seconds,
  };

  const select = (mark: Mark | undefined) => mark && selectBurst(source.id, mark.id);
  const neighbour = (step: number) => scene.marks[chosen ? scene.marks.indexOf(chosen) + step : step > 0 ? 0 : -1];
  const gestures = useGestures({ pan, zoom, tap: (x, y) => select(markAt(scene, width, x, y)) });
  const onKeyDown = onKeys({
    ArrowLeft: () => pan(-0.2),
    ArrowRight: () => pan(0.2),
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(0.5),
    Home: () => setWanted({}),
  });

  const zoomedIn = size(view.time) < size(whole.time) * 0.999 || size(view.band) < size(whole.band) * 0.999;
  const actions = (
    <>
      {!iq && (
        <Segmented label="Picture" hideLabel small value={display} options={DISPLAYS} onChange={setAudioDisplay} />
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
        <Button small disabled={!zoomedIn} onClick={() => setWanted({})}>
          All
        </Button>
        <Button small icon="plus" aria-label="Zoom in" onClick={() => zoom(2)} />
      </div>
    </>
  );
  const [from, to] = view.time.map((seconds) => clock(seconds, 2));
  return (
    <Panel title="Signal" actions={actions}>
      <div ref={glass} class="scope recording-scope" aria-busy={!fresh}>
        <Canvas
          label={`The ${display} of ${source.hints.name} from ${from} to ${to}. ${count(marks.size, "transmission")} marked.`}
          height={HEIGHT}
          draw={paint(scene)}
          tabIndex={0}
          onKeyDown={onKeyDown}
          {...gestures}
        />
      </div>
      <p class="scope-help muted">
        Choose a mark to open it. Drag or use <kbd>←</kbd> <kbd>→</kbd> to move. Pinch, double-click, scroll with{" "}
        <kbd>Ctrl</kbd> or use <kbd>+</kbd> <kbd>−</kbd> to zoom.
      </p>
    </Panel>
  );
}
