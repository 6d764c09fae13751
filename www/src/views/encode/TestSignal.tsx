import { useState } from "preact/hooks";
import type { Preset } from "#receiver";
import { route, useUrlParam } from "../../state/route";
import { Button, download, errorText, Notice, SelectField, sentence } from "../../ui";
import { loadReceiver } from "../../wasm/receiver";
import { fileNameOf, readNumber, type SignalForm } from "./signal";
import { UrlText } from "./UrlFields";
import type { Offers } from "./useSender";

const FIELDS = {
  ebn0_db: { param: "ebn0", label: "Eb/N0 (dB)", placeholder: "No noise" },
  mistune_hz: { param: "mistune", label: "Mistuning (Hz)", placeholder: "0" },
  clock_ppm: { param: "clock", label: "Clock error (ppm)", placeholder: "0" },
  seed: { param: "seed", label: "Seed", placeholder: "0" },
};
const FILTERS: { value: Preset; label: string }[] = [
  { value: "flat", label: "None: a discriminator" },
  { value: "sound-card", label: "A sound card" },
  { value: "earphone", label: "An earphone socket" },
  { value: "room", label: "A loudspeaker in a room" },
];

function faultOf(name: string, value: number | undefined) {
  if (Number.isNaN(value)) return "Give a number.";
  return name === "seed" && value !== undefined && value >>> 0 !== value ? "Give a whole number from 0." : undefined;
}

/** Downloads the pages as a receiver would record them. Play and Download never carry these faults. */
export function TestSignal({ offer, signal }: { offer: Offers["pages"]; signal: SignalForm }) {
  const { params } = route.value;
  const [named, setFilters] = useUrlParam("filters", "flat");
  const filters = FILTERS.find(({ value }) => value === named)?.value ?? "flat";
  const iq = signal.options.signal === "iq";
  const fields = Object.entries(FIELDS).map(([name, field]) => ({
    name,
    field,
    value: readNumber(params.get(field.param)),
  }));
  const [failure, setFailure] = useState<{ of: URLSearchParams; reason: string }>();
  const save = async () => {
    if (offer?.programme.send !== "pages") return;
    try {
      const { saveTestSignal } = await loadReceiver();
      const given = fields.filter(({ value }) => value !== undefined).map(({ name, value }) => [name, value]);
      const test = { ...Object.fromEntries(given), filters: iq ? undefined : filters };
      const name = `${offer.name}-test`;
      download(
        saveTestSignal(offer.programme.transmission, signal.options, test, signal.file, name),
        fileNameOf(name, signal),
      );
    } catch (error) {
      setFailure({ of: params, reason: sentence(errorText(error)) });
    }
  };
  return (
    <>
      <p class="field-hint">
        What a receiver would record over a simulated channel. The same seed gives the same noise.
      </p>
      <div class="encode-grid">
        {fields.map(({ name, field, value }) => (
          <UrlText key={name} {...field} error={faultOf(name, value)} />
        ))}
      </div>
      {!iq && <SelectField label="The radio’s filters" value={filters} options={FILTERS} onChange={setFilters} />}
      <div>
        <Button
          icon="download"
          disabled={!offer || fields.some(({ name, value }) => faultOf(name, value))}
          onClick={save}
        >
          Save test signal
        </Button>
      </div>
      {failure?.of === params && <Notice tone="error">{failure.reason}</Notice>}
    </>
  );
}
