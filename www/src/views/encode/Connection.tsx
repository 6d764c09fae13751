import type { ComponentChildren } from "preact";
import type { Setting, SignalKind, SignalPlan } from "#core";
import type { Radio } from "#receiver";
import { route, setUrlParams } from "../../state/route";
import { SelectField, sentence } from "../../ui";
import { Later } from "../../wasm/Later";
import { useLatest } from "../../wasm/useLatest";
import { Fold } from "./Fold";
import { OutputDevice } from "./OutputDevice";
import { CONNECTIONS, IQ_FILES, isForDevice, QUANTITIES, quantitiesOf, RADIOS, type SignalForm } from "./signal";
import { UrlSwitch, UrlText } from "./UrlFields";

export const optionsOf = <T extends string>(choices: Record<T, { label: string }>) =>
  (Object.keys(choices) as T[]).map((value) => ({ value, label: choices[value].label }));

/** A level or rate that suits one path is wrong for the next. */
export function connect(signal: SignalKind, radio?: Radio) {
  const forgotten = { [QUANTITIES.level.param]: undefined, [QUANTITIES.rate.param]: undefined };
  setUrlParams({ signal: signal === "cable" ? undefined : signal, radio, ...forgotten });
}

const ANSWERS = { ...CONNECTIONS, ...RADIOS };
const isRadio = (answer: string): answer is Radio => answer in RADIOS;

interface ConnectionProps {
  signal: SignalForm;
  check: SignalPlan;
  /** The settings of the radio that the page drives. */
  children?: ComponentChildren;
}

/** The one question that picks the signal, and the settings that follow from the answer. */
export function Connection({ signal, check, children }: ConnectionProps) {
  const { radio, options, unreadable, extension } = signal;
  const forDevice = isForDevice(signal);
  const device = useLatest(forDevice, forDevice ? () => import("./DeviceFile") : undefined).result;
  const { params } = route.value;
  const iq = options.signal === "iq";
  const answer = radio ?? options.signal;
  const quantities = quantitiesOf(signal);
  const refused = (setting: Setting) => {
    if (unreadable.some((name) => name === setting)) return "Give a number.";
    return check.refusal && check.setting === setting ? sentence(check.refusal) : undefined;
  };
  return (
    <>
      <SelectField
        label="How is the radio connected?"
        value={answer}
        options={optionsOf(ANSWERS)}
        hint={ANSWERS[answer].does}
        error={refused("signal")}
        onChange={(next) => (isRadio(next) ? connect("cable", next) : connect(next))}
      />
      {children}
      {options.signal === "mic" && (
        <Later load={() => import("./path/PathField")}>{({ PathField }) => <PathField chosen={signal.path} />}</Later>
      )}
      {iq && !radio && (
        <SelectField
          label="Type of file"
          value={extension}
          options={optionsOf(IQ_FILES)}
          hint={extension === "cs8" && "A HackRF needs a sample rate of 2000 kHz or more."}
          onChange={(file) => setUrlParams({ file })}
        />
      )}
      {forDevice && device && <device.DeviceFrequency signal={signal} />}
      <Fold
        summary="Signal settings"
        changed={options.invert || options.keying_tone || quantities.some(([, { param }]) => params.get(param))}
        refused={quantities.some(([name]) => refused(name))}
      >
        <div class="encode-grid">
          {quantities.map(([name, { param, label, unit, hint }]) => (
            <UrlText
              key={name}
              param={param}
              label={label}
              hint={hint}
              inputMode={name === "offset_hz" ? undefined : "decimal"}
              placeholder={String(Number((Number(options[name]) / unit).toPrecision(6)))}
              error={refused(name)}
            />
          ))}
        </div>
        <UrlSwitch
          param="invert"
          label="Invert the polarity"
          hint="Many radios and sound cards turn the signal over."
        />
        {!iq && !radio && (
          <>
            <UrlSwitch
              param="keying-tone"
              label="Keying tone on the right channel"
              hint="It keys a VOX interface. Give the transmitter a lead-in too."
            />
            <OutputDevice />
          </>
        )}
      </Fold>
    </>
  );
}
