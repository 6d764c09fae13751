import { signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { audioContext } from "../../devices/audio/player";
import { Button, errorText, SelectField } from "../../ui";

/** Not every browser has it, and so TypeScript's library has not. */
type Routable = AudioContext & { setSinkId(id: string): Promise<void> };

const SYSTEM = "";
const chosen = signal(SYSTEM);

/** The choice of sound card, where the browser offers one. */
export function OutputDevice() {
  const supported = "setSinkId" in AudioContext.prototype && "mediaDevices" in navigator;
  return supported ? <Picker /> : <p class="field-hint">This browser plays through the system's default output.</p>;
}

function Picker() {
  const [devices, setDevices] = useState<MediaDeviceInfo[]>([]);
  const [error, setError] = useState<string>();
  const value = chosen.value;

  async function list() {
    const all = await navigator.mediaDevices.enumerateDevices();
    setDevices(all.filter(({ kind, label, deviceId }) => kind === "audiooutput" && label && deviceId !== "default"));
  }
  useEffect(() => {
    void list();
    navigator.mediaDevices.addEventListener("devicechange", list);
    return () => navigator.mediaDevices.removeEventListener("devicechange", list);
  }, []);

  async function reveal() {
    try {
      const stream = await navigator.mediaDevices.getUserMedia({ audio: true });
      await list();
      for (const track of stream.getTracks()) track.stop();
      setError(undefined);
    } catch {
      setError("The browser did not allow it. Choose the output in the system's sound settings instead.");
    }
  }

  async function choose(id: string) {
    try {
      await (audioContext() as Routable).setSinkId(id);
      chosen.value = id;
      setError(undefined);
    } catch (failure) {
      setError(`That output cannot be used: ${errorText(failure)}`);
    }
  }

  const options = [
    { value: SYSTEM, label: "System default" },
    ...devices.map(({ deviceId, label }) => ({ value: deviceId, label })),
  ];
  if (!options.some((option) => option.value === value)) options.push({ value, label: "Unplugged device" });
  const hidden = devices.length === 0;
  return (
    <>
      <SelectField
        label="Output device"
        value={value}
        options={options}
        hint={hidden && "The browser names its outputs only once the microphone is allowed. Nothing is recorded."}
        error={error}
        onChange={choose}
      />
      {hidden && (
        <div class="cluster">
          <Button small onClick={reveal}>
            List the outputs
          </Button>
        </div>
      )}
    </>
  );
}
