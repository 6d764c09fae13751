import { usbObstacle } from "../devices/dongle/picker";
import { count } from "../pages";
import { useStore } from "../shell/store";
import { Notice } from "../ui";
import { FaultNotice } from "./faults";
import { session } from "./session";

const duration = (seconds: number) => (seconds < 120 ? `${seconds.toFixed(1)} s` : `${Math.round(seconds / 60)} min`);

/** Whatever is wrong with reception, and what to do about it. */
export function Notices() {
  const { source, phase, fault, dongle, clipping, stalls, droppedSeconds, missedSeconds } = useStore(session);
  const obstacle = usbObstacle();
  return (
    <>
      {fault ? (
        <FaultNotice key={fault.kind} fault={fault} />
      ) : (
        obstacle && !source && <FaultNotice fault={{ kind: obstacle }} tone="info" />
      )}
      {dongle?.doubtfulCrystal && (
        <Notice tone="warning" title={`${dongle.product} has an R828D tuner and is not a Blog V4`}>
          Most such sticks have a 16 MHz crystal, which the driver cannot handle: they fail to tune, or tune to the
          wrong place. Check it on a frequency that you know, or use an R820T or Blog V4 dongle.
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
        <Notice
          tone="warning"
          title={`The dongle stalled and was restarted${stalls > 1 ? ` ${count(stalls, "time")}` : ""}`}
        >
          If that goes on, plug it in without a hub, or choose a lower sample rate.
        </Notice>
      )}
      {droppedSeconds > 0 && (
        <Notice tone="warning" title={`Decoding fell behind: ${duration(droppedSeconds)} of signal lost`}>
          Close other busy programs{source === "dongle" && ", or choose a lower sample rate"}.
        </Notice>
      )}
      {missedSeconds > 0 && (
        <Notice title={`No samples came from the dongle for ${duration(missedSeconds)} in all`}>
          It was unplugged or stalled, or the computer was busy or asleep. Pages sent in that time were missed.
        </Notice>
      )}
    </>
  );
}
