import { type Remote, transfer } from "comlink";
import { useLayoutEffect, useRef } from "preact/hooks";
import { settings } from "../../devices/settings";
import { carrierAt, megahertz, modeLabel } from "../../pages";
import { usePart } from "../../state/watch";
import { useWidth } from "../../ui";
import type { Decoder, Station } from "./decoder/decoder";
import { type Band, frequencyAt, layFlags, placeOf, ticksOf } from "./dial";
import { listen, listening } from "./listening";
import { decoder, reading, session } from "./state";

/** A click this close to a carrier, in pixels, means that carrier. */
const SNAP = 14;

/** The two canvases, painted by the decoder's Worker while they are in sight. */
function Canvases({ remote, audio }: { remote: Remote<Decoder>; audio: boolean }) {
  const trace = useRef<HTMLCanvasElement>(null);
  const waterfall = useRef<HTMLCanvasElement>(null);

  useLayoutEffect(() => {
    const [upper, lower] = [trace.current, waterfall.current];
    if (!upper || !lower) return;
    const canvases = { trace: upper.transferControlToOffscreen(), waterfall: lower.transferControlToOffscreen() };
    const traceColour = getComputedStyle(upper).getPropertyValue("--scope-trace");
    void remote.attach(transfer({ ...canvases, traceColour }, Object.values(canvases)));

    let inViewport = true;
    const resize = () => {
      const [width, traceHeight, waterfallHeight] = [upper.clientWidth, upper.clientHeight, lower.clientHeight];
      const size = { width, traceHeight, waterfallHeight, pixelRatio: devicePixelRatio };
      void remote.resize(document.hidden || !inViewport ? undefined : size);
    };
    const observer = new ResizeObserver(resize);
    observer.observe(upper);
    const sight = new IntersectionObserver((changes) => {
      inViewport = changes.at(-1)?.isIntersecting ?? true;
      resize();
    });
    sight.observe(upper.parentElement ?? upper);
    document.addEventListener("visibilitychange", resize);
    return () => {
      observer.disconnect();
      sight.disconnect();
      document.removeEventListener("visibilitychange", resize);
      void remote.resize(undefined);
    };
  }, [remote]);

  return (
    <>
      <canvas ref={trace} class="live-trace" role="img" aria-label={audio ? "Waveform" : "Spectrum"} />
      <canvas ref={waterfall} class="live-waterfall" role="img" aria-label="Waterfall" hidden={audio} />
    </>
  );
}

function Flags({ stations, band, width }: { stations: Station[]; band: Band; width: number }) {
  const places = stations.map(({ hz }) => Math.round(placeOf(hz, band, width)));
  const flags = layFlags(places, width);
  return stations.map(({ mode, onAir }, index) => (
    <div
      key={index}
      class="live-flag"
      data-on-air={onAir}
      style={{ "--x": `${places[index]}px`, "--left": `${flags[index]?.left}px`, "--lane": flags[index]?.lane ?? 3 }}
    >
      {flags[index]?.lane !== undefined && <span>{modeLabel(mode)}</span>}
    </div>
  ));
}

/** The band's spectrum over its waterfall, or an audio input's waveform. */
export function Scope() {
  const { stream, stations = [] } = reading.value ?? {};
  const now = session.value;
  const { phase } = now;
  const listeningHz = listening.value?.hz;
  const tunedHz = usePart(() => settings.value.tuning.frequencyHz);
  const remote = decoder.value?.remote;
  const band = stream?.kind === "iq" ? stream : undefined;

  const [frame, width] = useWidth<HTMLDivElement>();

  const listenAt = (event: MouseEvent) => {
    if (!band || phase !== "receiving") return;
    const x = event.clientX - (frame.current?.getBoundingClientRect().left ?? 0);
    const distance = (hz: number) => Math.abs(placeOf(hz, band, width) - x);
    const [nearest] = stations.map(({ hz }) => hz).sort((a, b) => distance(a) - distance(b));
    if (listeningHz !== undefined && distance(listeningHz) < SNAP) listen(undefined);
    else listen(nearest !== undefined && distance(nearest) < SNAP ? nearest : frequencyAt(x, band, width));
  };
  const at = (hz: number) => ({ left: `${band ? Math.round(placeOf(hz, band, width)) : 0}px` });

  return (
    // biome-ignore lint/a11y: a shortcut for the pointer; each carrier has its own Listen button below
    <div ref={frame} class="scope live-scope" data-kind-of={stream?.kind} data-phase={phase} onClick={listenAt}>
      {remote && stream && <Canvases key={stream.kind} remote={remote} audio={!band} />}
      {band && (
        <div class="live-dial" aria-hidden="true">
          {ticksOf(band, width).map(({ x, label }) => (
            <div key={label} class="live-tick" style={{ left: `${Math.round(x)}px` }}>
              <span>{label}</span>
            </div>
          ))}
          {"source" in now && now.source === "dongle" && <div class="live-needle" style={at(tunedHz)} />}
          <Flags {...{ stations, band, width }} />
          {listeningHz !== undefined && (
            <div
              class="live-listening"
              data-side={listeningHz < band.centreHz ? "left" : "right"}
              style={at(listeningHz)}
            >
              <span>Listening to {megahertz(carrierAt(listeningHz))}</span>
            </div>
          )}
        </div>
      )}
    </div>
  );
}
