// Signals for getting a transmitter and a pager to work.

import { calibrationHz, type Mode, type PageForm } from "#core";
import { Button, Notice } from "../ui";
import { modeInfo } from "../wasm/modes";
import { Fold } from "./Fold";
import { CALIBRATION_SECONDS } from "./offers";
import type { Item, Sender } from "./useSender";

function Buttons({ sender, item, name }: { sender: Sender; item: Item; name: string }) {
  const playing = sender.item === item;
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
        <Button
          variant="quiet"
          small
          icon="download"
          aria-label={`Save ${name}`}
          disabled={!sender.canSave(item)}
          onClick={() => sender.save(item)}
        >
          Save
        </Button>
      </div>
      {sender.failure?.item === item && <Notice tone="error">{sender.failure.reason}</Notice>}
    </>
  );
}

export function CalibrationSignals({ sender, mode, tones }: { sender: Sender; mode: Mode; tones: boolean }) {
  const deviation = `±${modeInfo(mode).deviation_hz / 1000}\u00A0kHz`;
  const nullHz = Math.round(calibrationHz("carrier-null", mode));
  return (
    <Fold summary="Calibrate the deviation">
      <p class="encode-help">
        {CALIBRATION_SECONDS} s of alternating bits, at the level of a page.{" "}
        {tones
          ? "Set the volume so that the far end hears them without distortion."
          : `Set the level so that a deviation meter reads ${deviation}.`}
      </p>
      <Buttons sender={sender} item="reversals" name="reversals" />
      {!tones && (
        <>
          <p class="encode-help">
            With no meter, watch the carrier on an SDR and raise the level from zero. When the carrier first vanishes
            under this tone, the deviation is {deviation}.
          </p>
          <Buttons sender={sender} item="carrier-null" name={`the ${nullHz} Hz tone`} />
        </>
      )}
    </Fold>
  );
}

export function PagerSearch({ sender, mode, page }: { sender: Sender; mode: Mode; page: PageForm }) {
  const flex = modeInfo(mode).protocol === "flex";
  const last = flex ? "number of levels" : "function";
  return (
    <Fold summary="My pager stays silent">
      <p class="encode-help">
        This calls capcode <span class="mono">{page.capcode}</span> at every speed
        {flex ? " and polarity" : ", polarity and function"}. Each page names its own settings, so the one that arrives
        tells you what to set.{" "}
        {page.kind === "numeric"
          ? `Its digits are the speed, 1 if inverted, and the ${last}.`
          : "For a pager that shows only digits, choose the kind Digits first."}
      </p>
      <Buttons sender={sender} item="search" name="the sequence" />
      <p class="encode-help">
        {sender.canSave("search")
          ? "Still nothing? Check the frequency, the capcode and the deviation."
          : "It needs a single capcode, and settings that are not refused."}
      </p>
    </Fold>
  );
}
