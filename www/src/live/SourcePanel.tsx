import { useLayoutEffect, useState } from "preact/hooks";
import { usbObstacle } from "../devices/dongle/picker";
import { exactMegahertz, PRESETS, parseFrequency } from "../devices/frequency";
import { useStore } from "../shell/store";
import { Badge, Button, Field, SelectField } from "../ui";
import { SettingsFold } from "./SettingsFold";
import { connectDongle, session, startAudio, startDemo, stop } from "./session";
import { changeTuning, settings } from "./settings";

const OTHER = 0;
const PRESET_OPTIONS = [
  { value: OTHER, label: "Presets", disabled: true },
  ...PRESETS.map(({ name, hz }) => ({ value: hz, label: `${name}, ${exactMegahertz(hz)} MHz` })),
];

/** The frequency as it is being typed. `commit` tunes to it, and says whether it could. */
function useFrequency() {
  const hz = useStore(settings, ({ tuning }) => tuning.frequencyHz);
  const [text, setText] = useState("");
  const [error, setError] = useState<string>();
  const choose = (frequencyHz: number) => {
    setText(`${exactMegahertz(frequencyHz)} MHz`);
    setError(undefined);
    if (frequencyHz !== settings.get().tuning.frequencyHz) changeTuning({ frequencyHz });
  };
  useLayoutEffect(() => choose(hz), []);
  const commit = () => {
    const parsed = parseFrequency(text);
    if ("hz" in parsed) choose(parsed.hz);
    else setError(parsed.error);
    return "hz" in parsed;
  };
  return { hz, text, setText, error, choose, commit };
}

export function SourcePanel() {
  const { phase } = useStore(session);
  const biasTee = useStore(settings, ({ tuning }) => tuning.biasTee);
  const { hz, text, setText, error, choose, commit } = useFrequency();
  const active = phase !== "stopped";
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
        <SelectField
          label="Preset"
          hideLabel
          value={PRESETS.some((preset) => preset.hz === hz) ? hz : OTHER}
          options={PRESET_OPTIONS}
          onChange={choose}
        />
      </div>
      <div class="live-starts">
        <Button variant={variant("dongle")} icon="antenna" onClick={() => commit() && connectDongle()}>
          Connect dongle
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
        <p class="field-hint">Pages may be private, and the law on receiving them differs by country.</p>
      </div>
    </section>
  );
}
