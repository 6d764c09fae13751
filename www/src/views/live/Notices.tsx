import type { ComponentChildren } from "preact";
import { usbObstacle } from "../../devices/dongle/picker";
import { FaultNotice } from "../../devices/FaultNotice";
import { AlarmState } from "../../names/AlarmState";
import { clockText, dayText } from "../../pages/words";
import { useStore } from "../../state/store";
import { Button, count, Notice } from "../../ui";
import { Diagnosed } from "./Diagnosed";
import { type Session, session, update } from "./session";

const LISTED_ABSENCES = 5;

function duration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 120) return `${seconds.toFixed(1)} s`;
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

const times = (number: number) => (number > 1 ? ` ${count(number, "time")}` : "");

/** A notice of something that is over. Dismissing it applies `reset`, so that it comes back if that happens again. */
function Past({ reset, children }: { reset: Partial<Session>; children: ComponentChildren }) {
  return (
    <div class="live-past">
      {children}
      <Button variant="quiet" small icon="close" aria-label="Dismiss" onClick={() => update(reset)} />
    </div>
  );
}

function Fault() {
  const { source, phase, fault } = useStore(session);
  const obstacle = usbObstacle();
  if (!fault) return obstacle && !source ? <FaultNotice fault={{ kind: obstacle }} tone="info" /> : null;
  const notice = <FaultNotice key={fault.kind} fault={fault} />;
  return phase === "waiting" ? notice : <Past reset={{ fault: undefined }}>{notice}</Past>;
}

function Interruptions() {
  const { absences, restarts } = useStore(session);
  return (
    <>
      {absences.length > 0 && (
        <Past reset={{ absences: [] }}>
          <Notice tone="warning" title={`Live was interrupted${times(absences.length)}`}>
            {absences.slice(-LISTED_ABSENCES).map(({ from, to, frozen }) => (
              <p key={from}>
                {frozen ? "The browser froze this tab" : "The computer slept, or held the browser up,"} for{" "}
                {duration((to - from) / 1000)} from {dayText(from)}, {clockText(from)}.
              </p>
            ))}
            <p>Pages sent then may have been missed. Keep this tab in sight, and the computer from sleeping.</p>
          </Notice>
        </Past>
      )}
      {restarts && (
        <Past reset={{ restarts: undefined }}>
          <Notice tone="warning" title={`The decoder failed and was restarted${times(restarts.count)}`}>
            <p>The pages received so far are kept. Those on the air in the seconds before may have been missed.</p>
            <p class="mono fault-detail">{restarts.detail}</p>
          </Notice>
        </Past>
      )}
    </>
  );
}

/** Whatever is wrong with reception, and what to do about it. */
export function Notices() {
  const { source, phase, fault, dongle, doubtfulOctave, clipping, stalls, droppedSeconds, missedSeconds } =
    useStore(session);
  return (
    <>
      <Fault />
      {phase !== "stopped" && <AlarmState />}
      <Interruptions />
      {phase === "receiving" && <Diagnosed />}
      {dongle?.doubtfulCrystal && (
        <Notice tone="warning" title={`${dongle.product} has an R828D tuner and is not a Blog V4`}>
          Most such sticks have a 16 MHz crystal, which the driver cannot handle: they fail to tune, or tune to the
          wrong place. Check it on a frequency that you know, or use an R820T or Blog V4 dongle.
        </Notice>
      )}
      {doubtfulOctave && (
        <Notice tone="warning" title="The dongle may be tuned to half or twice the frequency">
          Its tuner does not answer as the driver expects of that model. Check it on a frequency that you know.
        </Notice>
      )}
      {clipping && phase === "receiving" && (
        <Notice tone="warning" title="The input is clipping">
          {source === "audio"
            ? "Turn down the radio's volume or the system's input level."
            : "A strong signal overloads the dongle and hides weak ones. Lower the gain in the settings."}
        </Notice>
      )}
      {stalls > 0 && fault?.kind !== "stalled" && (
        <Past reset={{ stalls: 0 }}>
          <Notice tone="warning" title={`The dongle stalled and was restarted${times(stalls)}`}>
            If that goes on, plug it in without a hub, or choose a lower sample rate.
          </Notice>
        </Past>
      )}
      {droppedSeconds > 0 && (
        <Past reset={{ droppedSeconds: 0 }}>
          <Notice tone="warning" title={`Decoding fell behind: ${duration(droppedSeconds)} of signal lost`}>
            Close other busy programs{source === "dongle" && ", or choose a lower sample rate"}.
          </Notice>
        </Past>
      )}
      {missedSeconds > 0 && (
        <Past reset={{ missedSeconds: 0 }}>
          <Notice title={`No samples came from the dongle for ${duration(missedSeconds)} in all`}>
            It was unplugged or stalled, or the computer was busy or asleep. Pages sent in that time were missed.
          </Notice>
        </Past>
      )}
    </>
  );
}
