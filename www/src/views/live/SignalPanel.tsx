import { changeSettings } from "../../devices/settings";
import { usePart } from "../../state/watch";
import { Badge, SelectField, Term } from "../../ui";
import { Menu } from "../../ui/Menu";
import { Scope } from "./Scope";
import { Stations } from "./Stations";
import { saveSignal, startAudio } from "./session";
import { activeSource, device, reading, receivingFrom, session } from "./state";
import { maySleep } from "./vigil";

const METER_FLOOR_DB = -60;
const PHASES = {
  idle: "Not connected",
  stopped: "Stopped",
  starting: "Starting",
  receiving: "Receiving",
  waiting: "Waiting for the dongle",
};

function Status() {
  const now = session.value;
  const source = "source" in now ? now.source : undefined;
  const { dongle, audio } = device.value;
  const rate = usePart(() => reading.value?.stream.rate);
  const details = {
    dongle: [dongle?.product, dongle?.tuner, rate && `${rate / 1e6} MS/s`],
    audio: [audio?.chosen.label, rate && `${rate / 1e3} kHz`],
    demo: ["Made-up pages"],
  };
  return (
    <p class="live-status" role="status" data-on-air={now.phase === "receiving"}>
      <b>
        <span class="live-lamp" /> {PHASES[now.phase]}
      </b>
      {source === "demo" && <Badge tone="warning">Simulated</Badge>}
      {maySleep.value && <Badge title="The browser will not keep the screen on">May sleep</Badge>}
      {source && <span class="muted">{details[source].filter(Boolean).join(" · ")}</span>}
    </p>
  );
}

function LevelMeter() {
  const db = usePart(() => Math.round(Math.max(METER_FLOOR_DB, 20 * Math.log10(reading.value?.level.peak ?? 0))));
  return (
    <div class="live-level">
      <span class="caps" aria-hidden="true">
        Level
      </span>
      <meter aria-label="Input level" min={METER_FLOOR_DB} max={0} high={-2} optimum={-20} value={db} />
      <span class="mono">{db > METER_FLOOR_DB ? `${db} dB`.replace("-", "−") : "silent"}</span>
    </div>
  );
}

function SaveButtons() {
  const seconds = usePart(() => Math.floor(reading.value?.keptSeconds ?? 0));
  return (
    <div class="live-save">
      <Menu
        label={`Save the last ${seconds || 30} s`}
        icon="download"
        disabled={seconds === 0}
        items={[
          { label: "SigMF", act: () => saveSignal("sigmf") },
          { label: "WAV", act: () => saveSignal("wav") },
        ]}
      />
    </div>
  );
}

function AudioChoice() {
  const { audio } = device.value;
  if (!audio || !activeSource.value) return null;
  return (
    <div class="live-audio stack">
      <SelectField
        label="Audio device"
        value={audio.chosen.id}
        options={audio.all.map(({ id, label }) => ({ value: id, label }))}
        onChange={(audioDevice) => {
          changeSettings({ audioDevice });
          void startAudio();
        }}
      />
      <p class="live-advice muted">
        Set the radio to narrow <Term name="fm">FM</Term> with its squelch open, and keep the level out of the red. A
        data or discriminator output gives the squarest wave and the most pages.
      </p>
    </div>
  );
}

export function SignalPanel() {
  const blank = usePart(() => reading.value === undefined);
  return (
    <section class="panel live-signal" aria-label="Signal" hidden={blank && !activeSource.value}>
      <Status />
      <div class="live-picture">
        <Scope />
        <Stations />
        <AudioChoice />
      </div>
      <div class="live-readout">
        {receivingFrom.value && <LevelMeter />}
        <SaveButtons />
      </div>
    </section>
  );
}
