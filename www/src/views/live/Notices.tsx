import type { ComponentChildren } from "preact";
import { usbObstacle } from "../../devices/dongle/picker";
import { FaultNotice } from "../../devices/FaultNotice";
import type { Fault as DeviceFault } from "../../devices/fault";
import { AlarmState } from "../../names/AlarmState";
import { clockText, dayText } from "../../pages/words";
import { Button, count, Notice } from "../../ui";
import { Diagnosed } from "./Diagnosed";
import { dismissFault } from "./session";
import {
  activeSource,
  clipping,
  device,
  fault,
  noteTrouble,
  receivingFrom,
  session,
  type Troubles,
  troubles,
} from "./state";

const LISTED_ABSENCES = 5;

function duration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 120) return `${seconds.toFixed(1)} s`;
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

const times = (number: number) => (number > 1 ? ` ${count(number, "time")}` : "");

const reset = (change: Partial<Troubles>) => () => noteTrouble(change);

/** A notice of something that is over. Once dismissed, it comes back if that happens again. */
function Past({ onDismiss, children }: { onDismiss: () => void; children: ComponentChildren }) {
  return (
    <div class="live-past">
      {children}
      <Button variant="quiet" small icon="close" aria-label="Dismiss" onClick={onDismiss} />
    </div>
  );
}

function Fault() {
  const [now, { refusal }, obstacle] = [session.value, troubles.value, usbObstacle()];
  const notice = (shown: DeviceFault) => <FaultNotice key={shown.kind} fault={shown} />;
  if (refusal) return <Past onDismiss={reset({ refusal: undefined })}>{notice(refusal)}</Past>;
  if (now.phase === "waiting") return notice(now.fault);
  if (now.phase === "stopped" && now.fault) return <Past onDismiss={dismissFault}>{notice(now.fault)}</Past>;
  return now.phase === "idle" && obstacle ? <FaultNotice fault={{ kind: obstacle }} tone="info" /> : null;
}

function Interruptions() {
  const { absences, restarts } = troubles.value;
  return (
    <>
      {absences.length > 0 && (
        <Past onDismiss={reset({ absences: [] })}>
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
        <Past onDismiss={reset({ restarts: undefined })}>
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
  const source = activeSource.value;
  const { dongle, doubtfulOctave } = device.value;
  const { stalls, droppedSeconds, missedSeconds } = troubles.value;
  return (
    <>
      <Fault />
      {source && <AlarmState />}
      <Interruptions />
      {receivingFrom.value && <Diagnosed />}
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
      {clipping.value && receivingFrom.value && (
        <Notice tone="warning" title="The input is clipping">
          {source === "audio"
            ? "Turn down the radio's volume or the system's input level."
            : "A strong signal overloads the dongle and hides weak ones. Lower the gain in the settings."}
        </Notice>
      )}
      {stalls > 0 && fault.value?.kind !== "stalled" && (
        <Past onDismiss={reset({ stalls: 0 })}>
          <Notice tone="warning" title={`The dongle stalled and was restarted${times(stalls)}`}>
            If that goes on, plug it in without a hub, or choose a lower sample rate.
          </Notice>
        </Past>
      )}
      {droppedSeconds > 0 && (
        <Past onDismiss={reset({ droppedSeconds: 0 })}>
          <Notice tone="warning" title={`Decoding fell behind: ${duration(droppedSeconds)} of signal lost`}>
            Close other busy programs{source === "dongle" && ", or choose a lower sample rate"}.
          </Notice>
        </Past>
      )}
      {missedSeconds > 0 && (
        <Past onDismiss={reset({ missedSeconds: 0 })}>
          <Notice title={`No samples came from the dongle for ${duration(missedSeconds)} in all`}>
            It was unplugged or stalled, or the computer was busy or asleep. Pages sent in that time were missed.
          </Notice>
        </Past>
      )}
    </>
  );
}
