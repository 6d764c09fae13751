// The parts of the Encode view that drive a transmitter. They load when one is chosen.

import type { ComponentProps } from "preact";
import { station } from "../../../devices/transmitter/operator";
import { permit } from "../../../devices/transmitter/permit";
import { loadReceiver } from "../../../wasm/receiver";
import { SetUp as Folds } from "../SetUp";
import type { Item } from "../useSender";
import { Console } from "./Console";
import { DeviceFields } from "./DeviceFields";
import { choices, choose, deviceSettings } from "./settings";
import { order, type RadioProps, useRadio } from "./useRadio";
import "./radio.css";

/** A HackRF that sends `hz` too high is corrected by its crystal's error. */
function retune(hz: number) {
  const ppm = deviceSettings(choices.value).ppm + (1e6 * hz) / (permit.value.channel?.hz ?? Infinity);
  choose({ ppm: ppm.toFixed(1) });
}

function SetUp(props: RadioProps & Pick<ComponentProps<typeof Folds>, "mode" | "page">) {
  const radio = useRadio(props);
  const sender = {
    ...radio,
    whyNot: (item: Item) => radio.plan(item).refusal ?? radio.nextStep(),
    channel: { hz: permit.value.channel?.hz },
    wasCutShort: () => station.value.outcome !== "sent" || order.value === undefined,
    retune: props.radio === "hackrf" ? retune : undefined,
  };
  return (
    <div class="radio-set-up stack" tabIndex={-1}>
      <Folds {...props} sender={sender} />
    </div>
  );
}

export async function load() {
  return { wasm: await loadReceiver(), Console, DeviceFields, SetUp };
}
