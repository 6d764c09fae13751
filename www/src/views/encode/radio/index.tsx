// The parts of the Encode view that drive a transmitter. They load when one is chosen.

import type { Mode, PageForm } from "#core";
import { loadReceiver } from "../../../wasm/receiver";
import { CalibrationSignals, PagerSearch } from "../SetUp";
import type { Item } from "../useSender";
import { Console } from "./Console";
import { DeviceFields } from "./DeviceFields";
import { type RadioProps, useRadio } from "./useRadio";
import "./radio.css";

function SetUp({ mode, page, ...props }: RadioProps & { mode: Mode; page: PageForm }) {
  const radio = useRadio(props);
  const sender = { ...radio, whyNot: (item: Item) => radio.plan(item).refusal ?? radio.nextStep() };
  return (
    <div class="radio-set-up stack" tabIndex={-1}>
      <CalibrationSignals sender={sender} mode={mode} tones={props.signal.options.signal === "tones"} />
      <PagerSearch sender={sender} mode={mode} page={page} oneSpeed={props.radio === "mmdvm"} />
    </div>
  );
}

export async function load() {
  return { wasm: await loadReceiver(), Console, DeviceFields, SetUp };
}
