// Files for a Flipper Zero or a PortaPack, which carry the frequency to send on. This loads when one is chosen.

import type { Programme } from "#core";
import { readFrequency } from "../../devices/frequency";
import { download, Notice } from "../../ui";
import { loadReceiver } from "../../wasm/receiver";
import { useLatest } from "../../wasm/useLatest";
import type { SignalForm } from "./signal";
import { UrlText } from "./UrlFields";

const FREQUENCY_WANTED = "Give megahertz, such as 433.92.";
const FLIPPER = "Copy the file into the Flipper's subghz folder. Stock firmware sends only in licence-free bands.";
const PORTAPACK = "Download saves two files. Copy both to the PortaPack's card, and open the .C16 in Replay.";

const fileOf = ({ file, frequency }: SignalForm) => ({ ...file, centre_hz: readFrequency(frequency) });

export function DeviceFrequency({ signal }: { signal: SignalForm }) {
  const file = fileOf(signal);
  const warning = useLatest(signal, async () => (await loadReceiver()).fileWarning(signal.options, file)).result;
  return (
    <>
      <UrlText
        param="frequency"
        label="Frequency (MHz)"
        inputMode="decimal"
        hint={file.container === "portapack" ? PORTAPACK : FLIPPER}
        error={signal.frequency.trim() && file.centre_hz === undefined ? FREQUENCY_WANTED : undefined}
      />
      {warning && <Notice tone="warning">{warning}</Notice>}
    </>
  );
}

export async function saveForDevice(programme: Programme, signal: SignalForm, name: string) {
  const { saveSignal, portapackTxt } = await loadReceiver();
  const file = fileOf(signal);
  if (file.centre_hz === undefined) throw new Error(`the file needs its frequency, under Radio. ${FREQUENCY_WANTED}`);
  const parts = saveSignal(programme, signal.options, file, name);
  if (file.container !== "portapack") return download(parts, `${name}.sub`);
  download(parts, `${name}.C16`);
  download([portapackTxt(programme, signal.options, file) ?? ""], `${name}.TXT`, "text/plain");
}
