import { MOST_GAIN_DB } from "../../../devices/transmitter/hackrf";
import { station } from "../../../devices/transmitter/operator";
import { usePart } from "../../../state/watch";
import { Checkbox, SelectField, Slider, TextField } from "../../../ui";
import { connect, optionsOf } from "../Connection";
import { OutputDevice } from "../OutputDevice";
import { CABLES, choices, choose, deviceSettings } from "./settings";
import { correctionRefusal, type RadioProps } from "./useRadio";

const INPUTS = {
  cable: { label: "A flat data input" },
  mic: { label: "A microphone input, shaped for its path" },
  tones: { label: "Any input, as two tones (not for pagers)" },
};

/** The settings of one kind of radio. A change during a transmission would not reach it, so they are locked then. */
export function DeviceFields({ radio, signal, wasm }: RadioProps) {
  const chosen = choices.value;
  const disabled = usePart(() => station.value.sending !== undefined);
  if (radio === "mmdvm") return null;
  if (radio === "ptt") {
    return (
      <>
        <SelectField
          label="Keying cable"
          value={chosen.cable}
          options={optionsOf(CABLES)}
          hint="Set the radio's own time-out too: nothing else can release it if the browser hangs."
          disabled={disabled}
          onChange={(cable) => choose({ cable })}
        />
        <SelectField
          label="The audio goes into"
          value={signal.options.signal}
          options={optionsOf(INPUTS)}
          hint={chosen.cable === "aioc" && "An AIOC plugs into a handheld's microphone input."}
          disabled={disabled}
          onChange={(input) => connect(input, radio)}
        />
        <OutputDevice />
      </>
    );
  }
  return (
    <>
      <Slider
        label="Gain"
        min={0}
        max={MOST_GAIN_DB}
        value={chosen.gainDb}
        format={(decibels) => `${decibels} dB`}
        hint="Use the least that works, and a filter before any antenna."
        disabled={disabled}
        onInput={(gainDb) => choose({ gainDb })}
      />
      <Checkbox
        label="Amplifier (about 11 dB)"
        checked={chosen.amplifier}
        disabled={disabled}
        onChange={(amplifier) => choose({ amplifier })}
      />
      <TextField
        mono
        label="Correction (ppm)"
        placeholder="0"
        value={chosen.ppm}
        hint="Positive if it sends too high. At 440 MHz, 1 ppm is 440 Hz."
        error={correctionRefusal(deviceSettings(chosen).ppm, wasm)}
        disabled={disabled}
        onInput={(ppm) => choose({ ppm })}
      />
    </>
  );
}
