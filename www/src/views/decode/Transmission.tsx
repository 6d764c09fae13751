import { signal } from "@preact/signals";
import type { Burst } from "#receiver";
import { Inspector, type Scene } from "../../inspector";
import { Timeline } from "../../inspector/air/timeline";
import { megahertz, modeLabel, useReader } from "../../pages";
import { keepEdited } from "../../recordings/second-looks";
import { charset, type Item, isBusy, type Row, rows } from "../../recordings/state";
import { decoder } from "../../recordings/workers";
import { Button, clock, EyeDiagram, Notice, Panel } from "../../ui";
import { useLatest } from "../../wasm/useLatest";

/** What the inspector shows, for the scope to draw under the samples. */
export const inspected = signal<Timeline | undefined>(undefined);

const LEVELS = ["pages", "words", "detail"] as const;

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
  const section = document.querySelector<HTMLElement>(".workbench");
  section?.focus({ preventScroll: true });
  section?.scrollIntoView();
}

/** The chosen transmission: how it arrived, and every bit of it. */
export function Transmission({ item, burstId, row }: { item: Item; burstId: number; row: Row | undefined }) {
  const [mark, guess] = [item.marks.get(burstId), item.guesses?.get(burstId)];
  const reader = useReader(charset.value);
  const way = row ? reader.way(row) : reader.wayForAll();
  const { result, failure, fresh } = useLatest(
    `${item.source.id} ${burstId}`,
    mark && (async () => guess ?? decoder.ask((calls) => calls.burst(item.source, mark))),
  );
  const pending = !fresh && (mark !== undefined || isBusy(item));
  // The last one stays, dimmed, until the next is there, so that the page does not jump.
  const burst = pending || fresh ? result : undefined;
  if (!burst) {
    return pending ? (
      <p class="muted">Reading its words from the recording…</p>
    ) : (
      <Notice tone="warning" title="Its words cannot be shown">
        {(fresh && failure) || "The transmission was not found again in the recording."}
      </Notice>
    );
  }
  return (
    <div class="transmission stack" aria-busy={pending}>
      <Inspector
        transmission={burst.transmission}
        {...way}
        levels={LEVELS}
        page={row && reader.shown(row).reception.page}
        received
        onScene={(scene) => (inspected.value = scene && new Timeline(scene, burst))}
        actions={(scene) => <KeepEdited recording={item.source.id} {...{ scene, burst }} />}
      />
      <Panel title="Transmission">
        <div class="transmission-signal">
          {burst.eye.points > 0 && (
            <figure>
              <EyeDiagram eye={burst.eye} height={132} />
              <figcaption class="muted">
                The eye: symbols laid over each other. The wider it opens, the surer each bit.
              </figcaption>
            </figure>
          )}
          <dl>
            {facts(burst, item.iq).map(([term, value]) => (
              <div key={term}>
                <dt class="caps">{term}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
        </div>
      </Panel>
    </div>
  );
}

/** Offered while flips have made the selected page one that the table does not have. */
function KeepEdited({ recording, scene, burst }: { recording: number; scene: Scene; burst: Burst }) {
  const page = scene.atlas.description.pages[scene.selected.page ?? -1]?.page;
  if (!page || scene.flipped.size === 0) return null;
  const isListed = ({ reception, recording: own }: Row) =>
    own === recording &&
    reception.burst === burst.id &&
    reception.page.capcode === page.capcode &&
    reception.page.text === page.text;
  return rows.value.some(isListed) ? null : (
    <Button small icon="plus" onClick={() => keepEdited(recording, burst, page)}>
      Keep the edited page
    </Button>
  );
}
