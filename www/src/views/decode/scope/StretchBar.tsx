// The selected stretch of a recording, and what can be done with it.

import { useState } from "preact/hooks";
import { modes } from "#core";
import type { Cut, Mode, SignalFile } from "#receiver";
import { readAnyway } from "../../../recordings/second-looks";
import type { Item } from "../../../recordings/state";
import { painter } from "../../../recordings/workers";
import { Button, clock, download, errorText, Notice, SelectField, sentence, TextField } from "../../../ui";
import { modeInfo } from "../../../wasm/modes";
import { TrueRateOffer } from "../Failures";
import { type Flag, reasonOf } from "./flags";
import { type Listening, LONGEST_LISTEN_SECONDS } from "./useListening";
import type { Span } from "./viewport";

/** A transmission is selected with so many seconds on either side, in which a receiver sees it begin and end. */
const MARGIN_SECONDS = 0.08;
const FORMS = [
  { value: "wav", label: "WAV" },
  { value: "sigmf", label: "SigMF" },
] as const;

type Typed = Partial<Record<"start" | "end" | "carrier", string>>;

const numberOf = (text: string) => Number(text.replace(",", ".").replace("−", "-").trim() || Number.NaN);

/** Until the user selects a stretch it is the chosen transmission, or else the whole recording. */
export function useStretch(chosen: Flag | undefined, whole: Span, iq: boolean) {
  const [own, setOwn] = useState<{ of: number | undefined; typed: Typed }>();
  const typed = own && own.of === chosen?.start ? own.typed : {};
  const texts = {
    start: (chosen ? Math.max(0, chosen.start - MARGIN_SECONDS) : 0).toFixed(3),
    end: (chosen ? Math.min(whole[1], chosen.end + MARGIN_SECONDS) : whole[1]).toFixed(3),
    carrier: iq && chosen ? (chosen.offset_hz / 1000).toFixed(1) : "",
    ...typed,
  };
  const [start, end, carrier] = [numberOf(texts.start), numberOf(texts.end), 1000 * numberOf(texts.carrier)];
  const errors: Typed = {
    start: start >= 0 && start < whole[1] ? undefined : `Give 0 to ${whole[1].toFixed(1)}.`,
    end: end > (start || 0) ? undefined : "Give a time after the start.",
    carrier: texts.carrier.trim() && Number.isNaN(carrier) ? "Give a number." : undefined,
  };
  const isValid = !Object.values(errors).some(Boolean);
  const type = (change: Typed) => setOwn({ of: chosen?.start, typed: { ...typed, ...change } });
  return {
    cut: {
      start,
      end: Math.min(end, whole[1]),
      iq,
      carrier_hz: Number.isFinite(carrier) ? carrier : undefined,
    } satisfies Cut,
    isValid,
    isOwn: isValid && ("start" in typed || "end" in typed),
    field: (name: keyof Typed) => ({
      value: texts[name],
      error: errors[name],
      onInput: (text: string) => type({ [name]: text }),
    }),
    select: (start: number, end: number) => type({ start: start.toFixed(3), end: end.toFixed(3) }),
    forget: () => setOwn(undefined),
  };
}

interface StretchBarProps {
  item: Item;
  stretch: ReturnType<typeof useStretch>;
  listening: Listening;
  chosen: Flag | undefined;
}

export function StretchBar({ item, stretch, listening, chosen }: StretchBarProps) {
  const { source } = item;
  const { cut, isValid } = stretch;
  const [isOpen, setOpen] = useState(false);
  const [form, setForm] = useState<SignalFile>("wav");
  const [mode, setMode] = useState<Mode>(chosen?.mode ?? "pocsag1200");
  // What came of a try is said only while the stretch and the mode are those that were tried.
  const subject = JSON.stringify([cut, mode, form]);
  const [outcome, setOutcome] = useState<"busy" | { subject: string; failure: string }>();
  const attempt = (work: () => Promise<void>) => async () => {
    if (outcome === "busy") return;
    setOutcome("busy");
    try {
      await work();
      setOutcome(undefined);
    } catch (error) {
      setOutcome({ subject, failure: sentence(errorText(error)) });
    }
  };
  const save = attempt(async () => {
    const name = `${source.hints.name?.replace(/\.[^.]*$/, "").replace(/[\d.]+[kmg]?(hz|sps)/gi, "")}-from-${cut.start.toFixed(1)}s`;
    download(await painter.ask((calls) => calls.save(source, cut, form, name)), `${name}.${form}`);
  });
  const read = attempt(async () => {
    if ((await readAnyway(source.id, { ...cut, carrier_hz: cut.carrier_hz ?? 0 }, mode)) > 0) return;
    throw new Error(
      `no valid words of ${modeInfo(mode).label} were found there. Try another mode. If the signal is too weak, only a better recording will help`,
    );
  });
  const busy = { disabled: !isValid, "aria-busy": outcome === "busy" };
  const anyway = (
    <div class="scope-anyway">
      <SelectField
        label="Read as"
        value={mode}
        options={modes().map(({ mode, label }) => ({ value: mode, label }))}
        onChange={setMode}
      />
      <Button {...busy} onClick={read}>
        Read it anyway
      </Button>
    </div>
  );
  const failure = chosen?.failure;
  return (
    <div class="scope-bar stack">
      <div class="cluster">
        <Button
          small
          icon={listening.isPlaying ? "stop" : "play"}
          title={`Plays up to ${LONGEST_LISTEN_SECONDS} s of the selection`}
          {...(!listening.isPlaying && busy)}
          onClick={listening.isPlaying ? listening.stop : attempt(() => listening.play(cut))}
        >
          {listening.isPlaying ? "Stop" : "Listen"}
        </Button>
        <Button small icon="download" {...busy} onClick={save}>
          Save selection
        </Button>
        <Button small variant="quiet" icon="pencil" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Selection{isValid && `: ${clock(cut.start, 2)} to ${clock(cut.end, 2)}`}
        </Button>
        {stretch.isOwn && (
          <Button small variant="quiet" icon="close" aria-label="Drop the selection" onClick={stretch.forget} />
        )}
        <span class="scope-help muted">Drag to move, or along the time scale to select.</span>
      </div>
      {isOpen && (
        <>
          <div class="scope-fields">
            <TextField mono label="From (s)" inputMode="decimal" {...stretch.field("start")} />
            <TextField mono label="To (s)" inputMode="decimal" {...stretch.field("end")} />
            {item.iq && (
              <TextField mono label="Carrier (kHz off centre)" placeholder="Whole band" {...stretch.field("carrier")} />
            )}
            <SelectField label="Save as" value={form} options={FORMS} onChange={setForm} />
          </div>
          {!failure && anyway}
        </>
      )}
      {failure && (
        <Notice tone="warning" title={reasonOf(failure)[0]} help="decode/when-a-transmission-fails">
          <p>{reasonOf(failure)[1]}</p>
          {failure.likely_rate ? <TrueRateOffer item={item} rate={failure.likely_rate} /> : anyway}
        </Notice>
      )}
      {typeof outcome === "object" && outcome.subject === subject && <Notice tone="error">{outcome.failure}</Notice>}
    </div>
  );
}
