import { useState } from "preact/hooks";
import { parseHertz } from "#core";
import type { Format } from "#receiver";
import { readFrequency } from "../../devices/frequency";
import { retry } from "../../recordings/queue";
import type { Item } from "../../recordings/state";
import { Button, type Option, SelectField, TextField } from "../../ui";

const FORMATS: Option<Format>[] = [
  { value: "cu8", label: "cu8: IQ from rtl_sdr" },
  { value: "cs8", label: "cs8: IQ from a HackRF" },
  { value: "cs16", label: "cs16: 16-bit IQ" },
  { value: "cu16", label: "cu16: unsigned 16-bit IQ" },
  { value: "cf32", label: "cf32: IQ from Gqrx, GNU Radio" },
  { value: "s16", label: "s16: audio from rtl_fm" },
  { value: "f32", label: "f32: float audio" },
];

/** Asks what a file without a header cannot say of itself. */
export function SampleForm({ item: { source, info, fault } }: { item: Item }) {
  const formatKnown = !info && fault?.kind !== "UnknownFormat" && !source.hints.format;
  const [format, setFormat] = useState(info?.headerless ?? source.hints.format ?? "cu8");
  const [rate, setRate] = useState(info ? String(info.rate) : "");
  const [centre, setCentre] = useState(info?.centre_hz == null ? "" : String(info.centre_hz / 1e6));
  const [tried, setTried] = useState(false);

  const rateHz = parseHertz(rate);
  const rateIsSound = rateHz !== undefined && rateHz >= 1000 && rateHz < 1e9;
  const centreHz = readFrequency(centre);
  const centreIsSound = centreHz !== undefined || centre.trim() === "";

  const submit = (event: Event) => {
    event.preventDefault();
    setTried(true);
    if (!rateIsSound || !centreIsSound) return;
    retry(source.id, { ...(!formatKnown && { format }), rate: Math.round(rateHz), centre_hz: centreHz });
  };
  return (
    <form class="sample-form" onSubmit={submit}>
      {!formatKnown && <SelectField label="Format" value={format} options={FORMATS} onChange={setFormat} />}
      <TextField
        label="Sample rate"
        value={rate}
        onInput={setRate}
        mono
        hint="Such as 2.4M, 250k or 48000"
        error={tried && !rateIsSound ? "Give samples a second, such as 2.4M, 250k or 48000." : undefined}
      />
      <TextField
        label="Centre frequency"
        value={centre}
        onInput={setCentre}
        mono
        hint="If you know it, such as 439.9875"
        error={tried && !centreIsSound ? "Give megahertz, such as 439.9875, or leave it empty." : undefined}
      />
      <Button type="submit">Decode</Button>
    </form>
  );
}
