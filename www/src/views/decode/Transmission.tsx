import type { Burst } from "#receiver";
import { Inspector } from "../../inspector";
import { megahertz, modeLabel, useReader } from "../../pages";
import { charset, type Item, isBusy, type Row } from "../../recordings/state";
import { decoder } from "../../recordings/workers";
import { clock, EyeDiagram, Notice, Panel } from "../../ui";
import { useLatest } from "../../wasm/useLatest";

function facts({ start, end, signal, transmission }: Burst, iq: boolean): [term: string, value: string][] {
  const offset = `${Math.round(signal.offset_hz).toLocaleString("en", { signDisplay: "exceptZero" })} Hz`;
  return [
    ["Mode", modeLabel(transmission.mode) + (signal.tones ? ", as audible tones" : "")],
    ["Starts at", clock(start, 3)],
    ["Lasts", `${(end - start).toFixed(3)} s`],
    signal.frequency_hz == null
      ? [iq ? "From the centre" : "Mistuned by", offset]
      : ["Frequency", `${megahertz(signal.frequency_hz)} MHz`],
    ["Quality", `${signal.quality_db.toFixed(1)} dB`],
    ["Polarity", signal.inverted ? "Inverted" : "Normal"],
  ];
}

/** Brings the transmission into sight, and the keyboard with it. Choosing a page does not, so that one can browse. */
export function goToTransmission() {
  const section = document.querySelector<HTMLElement>(".transmission");
  section?.focus({ preventScroll: true });
  section?.scrollIntoView();
}

/** The chosen transmission: how it arrived, and every bit of it. */
export function Transmission({ item, burstId, row }: { item: Item; burstId: number; row: Row | undefined }) {
  const mark = item.marks.get(burstId);
  const reader = useReader(charset.value);
  const way = row ? reader.way(row) : reader.wayForAll();
  const { result, failure, fresh } = useLatest(
    `${item.source.id} ${burstId}`,
    mark && (() => decoder.ask((calls) => calls.burst(item.source, mark))),
  );
  const pending = !fresh && (mark !== undefined || isBusy(item));
  // The last one stays, dimmed, until the next is there, so that the page does not jump.
  const burst = pending || fresh ? result : undefined;
  return (
    <div class="transmission stack" aria-busy={pending} tabIndex={-1}>
      <Panel title="Transmission">
        {burst ? (
          <div class="transmission-signal">
            <figure>
              <EyeDiagram eye={burst.eye} height={132} />
              <figcaption class="muted">
                The eye: symbols laid over each other. The wider it opens, the surer each bit.
              </figcaption>
            </figure>
            <dl>
              {facts(burst, item.iq).map(([term, value]) => (
                <div key={term}>
                  <dt class="caps">{term}</dt>
                  <dd>{value}</dd>
                </div>
              ))}
            </dl>
          </div>
        ) : pending ? (
          <p class="muted">Reading its words from the recording…</p>
        ) : (
          <Notice tone="warning" title="Its words cannot be shown">
            {(fresh && failure) || "The transmission was not found again in the recording."}
          </Notice>
        )}
      </Panel>
      {burst && (
        <Inspector transmission={burst.transmission} {...way} page={row && reader.shown(row).reception.page} received />
      )}
    </div>
  );
}
