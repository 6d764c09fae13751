import { useState } from "preact/hooks";
import { printable } from "#core";
import type { Measurement, TransmitterReport } from "#receiver";
import { setUrlParams } from "../../../state/route";
import { Badge, Button, Notice } from "../../../ui";
import { modeInfo } from "../../../wasm/modes";
import type { SetUpProps } from "../SetUp";
import { QUANTITIES, quantitiesOf, type SignalForm } from "../signal";
import { Listener } from "./Listener";
import "./path.css";

/** A report, with the settings that its page was sent with, and whether its frequency has been corrected since. */
interface Checked {
  report: TransmitterReport;
  sentWith: SignalForm;
  isRetuned?: boolean;
}

export function CheckTransmitter({ sender, signal }: SetUpProps) {
  const [checked, setChecked] = useState<Checked | "probe">();
  const sentByHand = signal.options.signal === "iq" && !signal.radio;
  const onMeasured = (measurement: Measurement | undefined) =>
    setChecked(
      measurement && ("transmitter" in measurement ? { report: measurement.transmitter, sentWith: signal } : "probe"),
    );
  return (
    <>
      <p class="encode-help">
        {sentByHand
          ? "A dongle beside the transmitter listens while you send the file"
          : "This sends the page while a dongle beside the radio listens"}
        , and tells what really left. The dongle’s own error counts too: set its correction in Live. This was tried only
        in simulation.
      </p>
      <Listener
        sender={sender}
        item="pages"
        action={sentByHand ? "Listen with the dongle" : "Send and listen"}
        {...{ sentByHand, onMeasured }}
      />
      {checked === "probe" && (
        <Notice tone="error">That holds the probe, and not a page. “Measure my radio” takes it.</Notice>
      )}
      {typeof checked === "object" && (
        <section class="stack" aria-label="What left the transmitter">
          <Report {...checked} />
          <Remedies
            {...checked}
            signal={signal}
            retune={sender.retune}
            onRetuned={() => setChecked({ ...checked, isRetuned: true })}
          />
        </section>
      )}
    </>
  );
}

/** A shaped page keeps its deviation under the limiter, and so below the nominal one. */
const isExcused = (name: string, { path }: SignalForm) => name === "Deviation" && path !== undefined;

function Report({ report: { mode, pages, lines }, sentWith }: Checked) {
  const [page] = pages;
  return (
    <>
      <p class="encode-help">
        Heard as {modeInfo(mode).label}, to capcode {page?.capcode ?? "unknown"}
        {page?.damaged && ", damaged"}: <span class="mono">{printable(page?.text ?? "")}</span>
      </p>
      <dl class="sent-report">
        {lines.map(([name, value, isGood]) => (
          <div key={name}>
            <dt class="caps">{name}</dt>
            <dd>
              {value} {!isGood && !isExcused(name, sentWith) && <Badge tone="error">Wrong</Badge>}
            </dd>
          </div>
        ))}
      </dl>
    </>
  );
}

interface RemediesProps extends Checked {
  signal: SignalForm;
  retune?: (hz: number) => void;
  onRetuned: () => void;
}

/** Each is offered while its setting is still the one that was measured. */
function Remedies({ report, sentWith, signal, isRetuned, retune, onRetuned }: RemediesProps) {
  const { level_factor, inverted, is_mistuned, frequency_error_hz } = report;
  const hasLevel = signal.options.signal !== "iq" && quantitiesOf(signal).some(([name]) => name === "level");
  const level =
    level_factor && hasLevel ? Number((Number(sentWith.options.level) * level_factor).toPrecision(2)) : undefined;
  const invert = Boolean(sentWith.options.invert) !== inverted;
  const isChanged = isRetuned || JSON.stringify(signal) !== JSON.stringify(sentWith);
  return (
    <>
      <div class="cluster">
        {level !== undefined && level <= 1 && signal.options.level === sentWith.options.level && (
          <Button small onClick={() => setUrlParams({ [QUANTITIES.level.param]: String(level) })}>
            Set the level to {level}
          </Button>
        )}
        {invert !== Boolean(signal.options.invert) && inverted && (
          <Button small onClick={() => setUrlParams({ invert: invert ? "1" : undefined })}>
            Turn Invert {invert ? "on" : "off"}
          </Button>
        )}
        {is_mistuned && retune && !isRetuned && (
          <Button
            small
            onClick={() => {
              retune(frequency_error_hz ?? 0);
              onRetuned();
            }}
          >
            Correct the ppm
          </Button>
        )}
      </div>
      {level !== undefined && level > 1 && (
        <p class="field-hint">Even the highest level is too low. Turn the volume up.</p>
      )}
      {is_mistuned && !retune && (
        <p class="field-hint">PagerLab cannot correct this radio’s frequency. Tune it by that much the other way.</p>
      )}
      {isChanged && <p class="field-hint">The settings have changed since. Check again.</p>}
    </>
  );
}
