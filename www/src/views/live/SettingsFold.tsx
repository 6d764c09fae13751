import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { MOST_GAIN_DB, MOST_PPM, SAMPLE_RATES } from "../../devices/dongle/tuning";
import { changeTuning, settings } from "../../devices/settings";
import { Checkbox, Disclosure, Field, SelectField, Slider } from "../../ui";
import { changeMonitoring, monitoring } from "./monitoring";

/** Where the slider starts when automatic gain is switched off. */
const MIDDLING_GAIN_DB = 30;

function PpmField({ ppm }: { ppm: number }) {
  const [text, setText] = useState(String(ppm));
  const [error, setError] = useState<string>();
  const commit = () => {
    const typed = Number(text.replace(",", ".").replace("−", "-").replace(/ppm/i, ""));
    const sound = Math.abs(typed) <= MOST_PPM;
    setError(sound ? undefined : `Type a number from −${MOST_PPM} to ${MOST_PPM}.`);
    if (sound) changeTuning({ ppm: typed });
  };
  return (
    <Field label="Correction (ppm)" error={error} hint="Raise it if carriers show below their frequency.">
      {(control) => (
        <input
          {...control}
          type="text"
          autocomplete="off"
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
          onChange={commit}
        />
      )}
    </Field>
  );
}

export function SettingsFold({ summary }: { summary: ComponentChildren }) {
  const { gainDb, ppm, sampleRate, biasTee } = settings.value.tuning;
  const { resume } = monitoring.value;
  return (
    <Disclosure summary={summary}>
      <div class="live-settings stack">
        <Checkbox
          label="Automatic gain"
          checked={gainDb === null}
          onChange={(automatic) => changeTuning({ gainDb: automatic ? null : MIDDLING_GAIN_DB })}
        />
        {gainDb !== null && (
          <Slider
            label="Gain"
            min={0}
            max={MOST_GAIN_DB}
            value={gainDb}
            format={(db) => `${db} dB`}
            onInput={(gainDb) => changeTuning({ gainDb })}
          />
        )}
        <SelectField
          label="Sample rate"
          hint="Also the width of the band. Lower is less work."
          value={sampleRate}
          options={SAMPLE_RATES.map((value) => ({ value, label: `${value / 1e6} MS/s` }))}
          onChange={(sampleRate) => changeTuning({ sampleRate })}
        />
        <PpmField ppm={ppm} />
        <Checkbox
          label="Bias tee"
          hint="Puts power on the antenna socket, for an amplifier. Leave it off with a plain antenna."
          checked={biasTee}
          onChange={(biasTee) => changeTuning({ biasTee })}
        />
        <Checkbox
          label="Resume after a reload"
          hint="A dongle that was receiving in this tab starts again by itself."
          checked={resume}
          onChange={(resume) => changeMonitoring({ resume })}
        />
      </div>
    </Disclosure>
  );
}
