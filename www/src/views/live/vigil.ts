/** What follows the session while it runs for days: the screen, the record of reception, and the alarm. */

import { effect, signal } from "@preact/signals";
import { keepAwake } from "../../devices/wake-lock";
import { raiseAlarm, readySound } from "../../names/alarm";
import { rules } from "../../names/verdicts";
import { heardCarriers, megahertz } from "../../pages";
import { once } from "../../state/once";
import { watch } from "../../state/watch";
import { clearings } from "../../storage/archive";
import { keeping } from "../../storage/database";
import { endSpan, noteReception } from "../../storage/spans";
import { alerts, forgetAlerts } from "./alerts";
import type { Reading } from "./decoder/decoder";
import { exported, selection } from "./log/view-state";
import { resumeDongle } from "./session";
import { searchedHz } from "./source";
import { activeSource, decoder, reading, receivingFrom, type Session, session } from "./state";

/** Whether the browser would not keep the screen on when it was last asked. */
export const maySleep = signal(false);

function onReading(latest: Reading | undefined): void {
  const carriers = latest?.stations.map(({ hz }) => hz) ?? [];
  // The table is drawn again only when a name changes.
  if (carriers.map(megahertz).join() !== heardCarriers.value.map(megahertz).join()) heardCarriers.value = carriers;

  // The demo hears no real page, and a search hears each channel only now and then.
  if (!latest || !receivingFrom.value || receivingFrom.value === "demo" || searchedHz.value !== undefined) return;
  const { stream } = latest;
  const half = stream.rate / 2;
  noteReception(Date.now(), stream.kind === "iq" ? [stream.centreHz - half, stream.centreHz + half] : null);
}

/** A search that meets a band which the tuner cannot reach goes on by itself. */
function isBroken(state: Session): boolean {
  const cause = "fault" in state ? state.fault : undefined;
  return (
    cause !== undefined && !(cause.kind === "no-lock" && state.phase === "waiting" && searchedHz.value !== undefined)
  );
}

function onSession(now: Session, before: Session): void {
  if (now.phase !== "receiving") endSpan();
  // Someone who waits for an alert would take the silence for good news. At the start, the user is there to see it.
  if (isBroken(now) && !isBroken(before) && before.phase !== "starting" && rules.value.alert) {
    raiseAlarm("PagerLab has stopped receiving", "No alert can come until that is put right. Live says how.");
  }
}

/** What is cleared from the log must not be left anywhere else. */
function onCleared(): void {
  forgetAlerts();
  selection.value = undefined;
  exported.value = undefined;
  void decoder.value?.remote.forget();
}

/** Live's view calls this, and so does a tab that was receiving before a reload. It holds until the tab closes. */
export const startVigil = once(() => {
  watch(() => reading.value, onReading);
  watch(() => session.value, onSession);
  watch(() => clearings.value, onCleared);
  watch(
    () => keeping.value,
    () => alerts.set(alerts.value),
  );
  effect(() => {
    document.documentElement.toggleAttribute("data-receiving", receivingFrom.value !== undefined);
    if (receivingFrom.value && rules.value.alert) readySound();
  });
  effect(() => activeSource.value && keepAwake((refused) => (maySleep.value = refused)));
  resumeDongle();
});
