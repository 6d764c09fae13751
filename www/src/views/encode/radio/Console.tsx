import { useLayoutEffect, useRef } from "preact/hooks";
import type { Radio } from "#receiver";
import { playback, wakeAudio } from "../../../devices/audio/player";
import { exactMegahertz } from "../../../devices/frequency";
import { pickHackrf } from "../../../devices/transmitter/hackrf";
import { keyedRadioPicker } from "../../../devices/transmitter/keyed-radio";
import { pickMmdvm } from "../../../devices/transmitter/mmdvm";
import { connect, disconnect, leave, station } from "../../../devices/transmitter/operator";
import { confirmFrequency, declareLicence, permit, typeFrequency } from "../../../devices/transmitter/permit";
import { browserFault, type Pick, RadioFault } from "../../../devices/transmitter/transmitter";
import { watch } from "../../../state/watch";
import { Button, Checkbox, Notice, TextField } from "../../../ui";
import { RADIOS } from "../signal";
import { formatSeconds } from "../Transport";
import { FaultNotice } from "./faults";
import { OnAir } from "./OnAir";
import { Question } from "./Question";
import { CABLES, choices, choose, FIRST_CHOICES, LOWEST_POWER } from "./settings";
import { order, type RadioProps, useRadio } from "./useRadio";

const PICKERS: Record<Radio, Pick> = { mmdvm: pickMmdvm, hackrf: pickHackrf, ptt: keyedRadioPicker(wakeAudio) };

const OPENING_KEYS =
  "Opening the port keys the radio for a moment, and no browser can prevent it. Connect first, then switch the radio on.";
const WRONG_PORT_KEYS =
  "Choose only the modem's port. Opening the port of a PTT cable would key its radio for up to 10 s.";

const OUTCOMES = { sent: "Sent.", stopped: "Stopped. A page that was on air is cut short." };

/** Ties the radio to the view: the bits follow what it sends, and leaving releases it. */
function useStation({ radio }: RadioProps) {
  useLayoutEffect(() => {
    let connected = false;
    let shown: (() => number) | undefined;
    const unsubscribe = watch(
      () => station.value,
      ({ sending, transmitter }) => {
        const ordered = order.value;
        if (!transmitter && connected) choose(LOWEST_POWER);
        connected = transmitter !== undefined;
        if (!sending || !ordered) {
          playback.value = undefined;
          return;
        }
        const { keying, elapsed } = sending;
        if (!elapsed || elapsed === shown) return;
        shown = elapsed;
        const { programme, options, start, seconds: end, label } = keying;
        const sent = programme.send === "sounds" ? programme.sounds[0] : programme;
        const cue = {
          start,
          end,
          label,
          transmission: sent && "transmission" in sent ? sent.transmission : undefined,
        };
        playback.value = { programme: ordered.programme, options, cues: [cue], elapsed };
      },
    );
    return () => {
      unsubscribe();
      leave();
      playback.value = undefined;
      order.value = undefined;
      choices.value = FIRST_CHOICES;
    };
  }, [radio]);
  return station.value;
}

/** Takes the place of Play and Download. `problem` is what stands in the way in the form, if anything does. */
export function Console(props: RadioProps & { problem?: string }) {
  const { radio, wasm, problem } = props;
  const { connecting, transmitter, sending, outcome } = useStation(props);
  const { typed, channel, refusal, licensed } = permit.value;
  const ordered = order.value;
  const sender = useRadio(props);
  const { keyings, refusal: unsendable } = sender.plan("pages");
  const unsupported = browserFault(radio === "hackrf" ? "usb" : "serial");
  const fault = unsupported ?? (outcome instanceof RadioFault ? outcome : undefined);
  const tunes = transmitter?.tunes ?? radio !== "ptt";
  const mayConnect = !transmitter && !unsupported;
  const { cable } = choices.value;
  // An outcome is that of one order. It says nothing of a page, a setting or a frequency that has changed since.
  const isAsOrdered = ordered && !ordered.unconfirmed && ordered.subject === sender.subjectOf(ordered.item);

  // The button that failed may be far down the page.
  const notice = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => notice.current?.scrollIntoView({ block: "nearest" }), [outcome]);

  function answer(yes: boolean) {
    order.value = undefined;
    if (!yes || !ordered) return;
    confirmFrequency();
    sender.start(ordered.item);
  }

  function status() {
    if (connecting) return "Connecting…";
    if (sending) return "Sending.";
    const next = sender.nextStep();
    if (next) return next;
    return (
      <>
        {typeof outcome === "string" && isAsOrdered && `${OUTCOMES[outcome]} `}
        <strong class="mono">{formatSeconds(keyings?.[0]?.seconds ?? 0)}</strong> of air time
      </>
    );
  }

  return (
    <section class="radio-console panel" aria-label="Send" tabIndex={-1}>
      <h2 class="caps">{RADIOS[radio].device}</h2>
      {radio === "ptt" && mayConnect && <Notice tone="warning">{OPENING_KEYS}</Notice>}
      <div class="radio-device">
        <Button
          variant={transmitter || connecting ? "plain" : "primary"}
          icon={transmitter || connecting ? "close" : "link"}
          disabled={unsupported !== undefined || (sending && !transmitter)}
          onClick={() => (transmitter || connecting ? disconnect() : connect(PICKERS[radio]))}
        >
          {transmitter || connecting ? "Disconnect" : "Connect radio"}
        </Button>
        {transmitter?.name && <p class="mono">{transmitter.name}</p>}
        {radio === "mmdvm" && mayConnect && <p>{WRONG_PORT_KEYS}</p>}
        {/* Nothing tells if the wrong line is keyed, and the choice may be off the screen. */}
        {radio === "ptt" && (
          <p>
            <strong>{CABLES[cable].label}</strong>. Choose the cable and its sound card under Radio.
          </p>
        )}
      </div>
      <div class="radio-permit">
        <TextField
          mono
          label="Transmit frequency"
          inputMode="decimal"
          value={typed}
          hint={channel ? `${exactMegahertz(channel.hz)} MHz, ${channel.place}.` : "In MHz."}
          error={refusal}
          disabled={sending !== undefined}
          onInput={(text) => typeFrequency(text, wasm)}
        />
        <Checkbox
          label="I hold a licence for this frequency"
          checked={licensed}
          hint={!tunes && <strong>PagerLab cannot tune this radio: set it to this frequency yourself.</strong>}
          onChange={declareLicence}
        />
      </div>
      <div class="radio-action">
        <Button
          variant={transmitter ? "primary" : "plain"}
          icon="antenna"
          disabled={!sender.canPlay("pages")}
          onClick={() => sender.start("pages")}
        >
          Transmit
        </Button>
        <p class="transport-status" role="status" data-tone={(problem ?? unsendable) && "error"}>
          {problem ?? unsendable ?? status()}
        </p>
      </div>
      {fault && (
        <div ref={notice}>
          <FaultNotice fault={fault} radio={radio} />
        </div>
      )}
      {ordered?.unconfirmed && channel && <Question channel={channel} onAnswer={answer} />}
      {sending && <OnAir sending={sending} tunes={tunes} />}
    </section>
  );
}
