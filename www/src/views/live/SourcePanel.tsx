import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { usbObstacle } from "../../devices/dongle/picker";
import { exactMegahertz, parseFrequency } from "../../devices/frequency";
import { REGIONS } from "../../devices/regions";
import { changeTuning, settings } from "../../devices/settings";
import { usePart } from "../../state/watch";
import { Badge, Button, Field, Term } from "../../ui";
import { findPagers } from "./finder/search";
import { SettingsFold } from "./SettingsFold";
import { connectDongle, startAudio, startDemo, stop } from "./session";
import { searchedHz } from "./source";
import { activeSource, session } from "./state";

/** The frequency field shows what was chosen, so this only ever says what it offers. */
function Presets({ onChoose }: { onChoose: (hz: number) => void }) {
  return (
    <Field label="Preset" hideLabel>
      {(control) => (
        <select
          {...control}
          class="live-presets"
          value=""
          onChange={({ currentTarget }) => {
            onChoose(Number(currentTarget.value));
            currentTarget.value = "";
          }}
        >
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
  return { text, setText, error, choose, commit };
}

export function SourcePanel() {
  const biasTee = usePart(() => settings.value.tuning.biasTee);
  const { text, setText, error, choose, commit } = useFrequency();
  const [active, searched] = [activeSource.value, searchedHz.value];
  const isWaiting = usePart(() => session.value.phase === "waiting");
  // The button that stands out must be one that works in this browser.
  const suggested = usbObstacle() ? "demo" : "dongle";
  const variant = (source: typeof suggested) => (!active && source === suggested ? "primary" : "plain");

  // The button that was pressed goes away, and the focus must not go with it.
  const panel = useRef<HTMLElement>(null);
  const wasActive = useRef(active);
  useLayoutEffect(() => {
    if (wasActive.current !== active && document.activeElement === document.body)
      panel.current?.focus({ preventScroll: true });
    wasActive.current = active;
  }, [active]);

  const tuning = (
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
            readOnly={searched !== undefined}
            value={searched === undefined ? text : `${exactMegahertz(searched)} MHz`}
            onInput={(event) => setText(event.currentTarget.value)}
            onChange={commit}
          />
        )}
      </Field>
      {searched === undefined && <Presets onChoose={choose} />}
    </div>
  );
  const connect = (
    <Button variant={variant("dongle")} icon="antenna" onClick={() => commit() && connectDongle()}>
      Connect dongle
    </Button>
  );
  const scan = (
    <Button variant={active ? "plain" : "quiet"} icon="search" onClick={findPagers}>
      Scan for channels
    </Button>
  );
  return (
    <section ref={panel} class="live-source" aria-label="Source" tabIndex={-1}>
      {active ? (
        <div class="live-running">
          {active === "dongle" && tuning}
          {active === "dongle" && (isWaiting ? connect : searched === undefined && scan)}
          <Button icon="stop" onClick={() => stop()}>
            Stop
          </Button>
        </div>
      ) : (
        <div class="live-choices">
          <div class="panel">
            <p>
              <b>No radio at hand?</b> Made-up pages go through the real receiver.
            </p>
            <Button variant={variant("demo")} icon="play" onClick={startDemo}>
              Run the demo
            </Button>
          </div>
          <div class="panel">
            <p>
              <b>
                An RTL-SDR <Term name="dongle">dongle</Term>.
              </b>{" "}
              Every paging <Term name="carrier">carrier</Term> near this frequency is decoded at once.
            </p>
            <div class="cluster">
              {tuning}
              {connect}
              {scan}
            </div>
          </div>
          <div class="panel">
            <p>
              <b>A scanner or a handheld,</b> by cable or through the microphone.
            </p>
            <Button icon="microphone" onClick={startAudio}>
              Use audio input
            </Button>
          </div>
        </div>
      )}
      <div class="live-folds">
        {(!active || active === "dongle") && (
          <SettingsFold summary={<>Dongle settings {biasTee && <Badge tone="warning">Bias tee on</Badge>}</>} />
        )}
        <a href="#/capcodes">Names and alerts</a>
        <p class="field-hint">Pages may be private, and the law on receiving them differs by country.</p>
      </div>
    </section>
  );
}
