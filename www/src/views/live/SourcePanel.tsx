import { useLayoutEffect, useState } from "preact/hooks";
import { usbObstacle } from "../../devices/dongle/picker";
import { exactMegahertz, parseFrequency } from "../../devices/frequency";
import { REGIONS } from "../../devices/regions";
import { usePart } from "../../state/watch";
import { Badge, Button, Field } from "../../ui";
import { findPagers } from "./finder/search";
import { SettingsFold } from "./SettingsFold";
import { connectDongle, startAudio, startDemo, stop } from "./session";
import { changeTuning, settings } from "./settings";
import { activeSource } from "./state";

function Presets({ hz, onChoose }: { hz: number; onChoose: (hz: number) => void }) {
  const known = REGIONS.some(({ presets }) => presets.some((preset) => preset.hz === hz));
  return (
    <Field label="Preset" hideLabel>
      {(control) => (
        <select {...control} value={known ? hz : ""} onChange={(event) => onChoose(Number(event.currentTarget.value))}>
          <option value="" disabled>
            Presets
          </option>
          <option disabled>These may be out of date</option>
          {REGIONS.map(({ name, presets }) => (
            <optgroup key={name} label={name}>
              {presets.map((preset) => (
                <option key={preset.hz} value={preset.hz}>
                  {preset.name}, {exactMegahertz(preset.hz)} MHz
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      )}
    </Field>
  );
}

/** The frequency as it is being typed. `commit` tunes to it, and says whether it could. */
function useFrequency() {
  const hz = usePart(() => settings.value.tuning.frequencyHz);
  const [text, setText] = useState("");
  const [error, setError] = useState<string>();
  const choose = (frequencyHz: number) => {
    setText(`${exactMegahertz(frequencyHz)} MHz`);
    setError(undefined);
    if (frequencyHz !== settings.value.tuning.frequencyHz) changeTuning({ frequencyHz });
  };
  useLayoutEffect(() => choose(hz), [hz]);
  const commit = () => {
    const parsed = parseFrequency(text);
    if ("hz" in parsed) choose(parsed.hz);
    else setError(parsed.error);
    return "hz" in parsed;
  };
  return { hz, text, setText, error, choose, commit };
}

export function SourcePanel() {
  const biasTee = usePart(() => settings.value.tuning.biasTee);
  const { hz, text, setText, error, choose, commit } = useFrequency();
  const active = activeSource.value !== undefined;
  // The button that stands out must be one that works in this browser.
  const suggested = usbObstacle() ? "demo" : "dongle";
  const variant = (source: typeof suggested) => (!active && source === suggested ? "primary" : "plain");

  return (
    <section class="live-source" aria-label="Source">
      <div class="live-tuning">
        <Field label="Frequency" hideLabel error={error}>
          {(control) => (
            <input
              {...control}
              class="live-frequency"
              type="text"
              autocomplete="off"
              spellcheck={false}
              enterkeyhint="go"
              value={text}
              onInput={(event) => setText(event.currentTarget.value)}
              onChange={commit}
            />
          )}
        </Field>
        <Presets hz={hz} onChoose={choose} />
      </div>
      <div class="live-starts">
        <Button variant={variant("dongle")} icon="antenna" onClick={() => commit() && connectDongle()}>
          Connect dongle
        </Button>
        <Button icon="search" onClick={findPagers}>
          Find pagers
        </Button>
        <Button icon="microphone" onClick={startAudio}>
          Use audio input
        </Button>
        <Button variant={variant("demo")} icon="play" onClick={startDemo}>
          Run the demo
        </Button>
        <Button icon="stop" disabled={!active} onClick={() => stop()}>
          Stop
        </Button>
      </div>
      <div class="live-folds">
        <SettingsFold summary={<>Settings {biasTee && <Badge tone="warning">Bias tee on</Badge>}</>} />
        <a href="#/capcodes">Names and alerts</a>
        <p class="field-hint">Pages may be private, and the law on receiving them differs by country.</p>
      </div>
    </section>
  );
}
