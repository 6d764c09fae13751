// Signals for getting a transmitter and a pager to work.

import { calibrationHz, type Mode, type PageForm, singleCapcode } from "#core";
import { Button, Notice } from "../../ui";
import { Later } from "../../wasm/Later";
import { modeInfo } from "../../wasm/modes";
import { Fold } from "./Fold";
import { CALIBRATION_SECONDS } from "./offers";
import type { SignalForm } from "./signal";
import type { Item, Sender } from "./useSender";

/** The loudspeaker's sender, or a radio's, which saves nothing and can say why it cannot send. */
export type AnySender = Pick<Sender, "item" | "canPlay" | "start" | "stop" | "isBusy"> &
  Partial<Pick<Sender, "canSave" | "save" | "failure">> & {
    whyNot?: (item: Item) => string | undefined;
    /** The frequency that a radio was given to send on. */
    channel?: { hz?: number };
    /** Whether what a radio was last given did not all go out. */
    wasCutShort?: () => boolean;
    /** Corrects a radio that sends so many hertz too high. */
    retune?: (hz: number) => void;
  };

export interface SetUpProps {
  sender: AnySender;
  signal: SignalForm;
  mode: Mode;
  page: PageForm;
}

export function SetUp(props: SetUpProps) {
  const { sender, signal, mode, page } = props;
  const hasAudioInput = signal.options.signal !== "iq" && signal.radio !== "mmdvm";
  return (
    <>
      {hasAudioInput && (
        <Fold summary="Measure my radio">
          <Later load={() => import("./path/MeasureRadio")}>{({ MeasureRadio }) => <MeasureRadio {...props} />}</Later>
        </Fold>
      )}
      <Fold summary="Check my transmitter">
        <Later load={() => import("./path/CheckTransmitter")}>
          {({ CheckTransmitter }) => <CheckTransmitter {...props} />}
        </Later>
      </Fold>
      {!signal.path && (
        <>
          <CalibrationSignals sender={sender} mode={mode} tones={signal.options.signal === "tones"} />
          <PagerSearch sender={sender} mode={mode} page={page} oneSpeed={signal.radio === "mmdvm"} />
        </>
      )}
    </>
  );
}

export function Buttons({ sender, item, name }: { sender: AnySender; item: Item; name: string }) {
  const playing = sender.item === item;
  const whyNot = sender.whyNot?.(item);
  return (
    <>
      <div class="cluster">
        <Button
          small
          icon={playing ? "stop" : "play"}
          disabled={!playing && !sender.canPlay(item)}
          onClick={() => (playing ? sender.stop() : sender.start(item))}
        >
          {playing ? "End" : "Send"} {name}
        </Button>
        {sender.save && (
          <Button
            variant="quiet"
            small
            icon="download"
            aria-label={`Save ${name}`}
            disabled={!sender.canSave?.(item)}
            onClick={() => sender.save?.(item)}
          >
            Save
          </Button>
        )}
      </div>
      {whyNot && <p class="field-hint">{whyNot}</p>}
      {sender.failure?.item === item && <Notice tone="error">{sender.failure.reason}</Notice>}
    </>
  );
}

function CalibrationSignals({ sender, mode, tones }: { sender: AnySender; mode: Mode; tones: boolean }) {
  const deviation = `±${modeInfo(mode).deviation_hz / 1000}\u00A0kHz`;
  const nullHz = Math.round(calibrationHz("carrier-null", mode));
  return (
    <Fold summary="Calibrate the deviation">
      <p class="encode-help">
        {CALIBRATION_SECONDS} s of alternating bits, at the level of a page.{" "}
        {tones
          ? "Set the volume so that the far end hears them without distortion."
          : `The deviation should be ${deviation}. With a dongle, “Check my transmitter” measures it.`}
      </p>
      <Buttons sender={sender} item="reversals" name="reversals" />
      {!tones && (
        <>
          <p class="encode-help">
            Or watch the carrier on an SDR and raise the level from zero. When the carrier first vanishes under this
            tone, the deviation is {deviation}.
          </p>
          <Buttons sender={sender} item="carrier-null" name={`the ${nullHz} Hz tone`} />
        </>
      )}
    </Fold>
  );
}

interface SearchProps {
  sender: AnySender;
  mode: Mode;
  page: PageForm;
  /** Whether the radio has only the one speed. */
  oneSpeed?: boolean;
}

function PagerSearch({ sender, mode, page, oneSpeed }: SearchProps) {
  const flex = modeInfo(mode).protocol === "flex";
  const varied = flex ? "speed and polarity" : `${oneSpeed ? "" : "speed, "}polarity and function`;
  const last = flex ? "number of levels" : "function";
  return (
    <Fold summary="My pager stays silent">
      <p class="encode-help">
        This calls capcode <span class="mono">{page.capcode}</span> at every {varied}. Each page names its own settings,
        so the one that arrives tells you what to set.{" "}
        {page.kind === "numeric"
          ? `Its digits are the speed, 1 if inverted, and the ${last}.`
          : "For a pager that shows only digits, choose the kind Digits first."}
      </p>
      <Buttons sender={sender} item="search" name="the sequence" />
      <p class="encode-help">
        {(sender.canSave?.("search") ?? singleCapcode(page.capcode) !== undefined)
          ? "Still nothing? Check the frequency, the capcode and the deviation."
          : "It needs a single capcode, and settings that are not refused."}
      </p>
    </Fold>
  );
}
