import { signal } from "@preact/signals";
import { audibleContext } from "../devices/audio/session";
import { once } from "../state/once";

/** Calling the user: a sound, and a notification of the system. */

/** Two rounds of four beeps, at a pitch that small loudspeakers give well. */
const BEEP_STARTS_SECONDS = [0, 0.2, 0.4, 0.6, 1.2, 1.4, 1.6, 1.8];
const BEEP_SECONDS = 0.12;
const SOUND_SECONDS = 2;
const PITCH_HZ = 1760;
const VOLUME = 0.4;

const currentPermission = () => (typeof Notification === "undefined" ? "denied" : Notification.permission);

export const permission = signal(currentPermission());
/** Whether the browser holds the sound back until the user has clicked on the page. */
export const soundHeldBack = signal(false);

/** The notifications that this tab has shown and the user has not closed. */
const standing = new Set<Notification>();
/** By the audio clock, in seconds. */
const soundingUntil = signal(0);

// The user may change the permission in the browser's settings at any time.
addEventListener("focus", () => (permission.value = currentPermission()));

/** Call it during a click. The browser asks the user only the first time. */
export async function askToNotify(): Promise<void> {
  if (currentPermission() === "default") await Notification.requestPermission();
  permission.value = currentPermission();
}

/** Gets the loudspeaker ready, so that a browser that would keep it silent shows that before an alert is due. */
export const readySound = once(() => {
  const context = audibleContext();
  context.onstatechange = () => (soundHeldBack.value = context.state !== "running");
  soundHeldBack.value = context.state !== "running" && !navigator.userActivation?.hasBeenActive;
  for (const type of ["click", "keydown"]) addEventListener(type, () => void context.resume(), { capture: true });
  return context;
});

function sound(): void {
  const context = readySound();
  void context.resume();
  // Alerts that come together share one sound.
  if (context.currentTime < soundingUntil.value) return;
  soundingUntil.value = context.currentTime + SOUND_SECONDS;
  const tone = new OscillatorNode(context, { type: "triangle", frequency: PITCH_HZ });
  const gate = new GainNode(context, { gain: 0 });
  for (const start of BEEP_STARTS_SECONDS.map((seconds) => context.currentTime + seconds)) {
    gate.gain.setTargetAtTime(VOLUME, start, 0.003).setTargetAtTime(0, start + BEEP_SECONDS, 0.003);
  }
  tone.connect(gate).connect(context.destination);
  tone.start();
  tone.stop(soundingUntil.value);
}

async function notify(title: string, body: string): Promise<void> {
  permission.value = currentPermission();
  if (permission.value !== "granted") return;
  const options = { body, icon: "./icon-192.png", requireInteraction: true };
  try {
    const notification = new Notification(title, options);
    notification.onclick = () => focus();
    notification.onclose = () => standing.delete(notification);
    standing.add(notification);
  } catch {
    // Android shows notifications only through a service worker.
    await (await navigator.serviceWorker.getRegistration())?.showNotification(title, options);
  }
}

export function closeNotifications(): void {
  for (const notification of standing) notification.close();
  standing.clear();
  navigator.serviceWorker
    ?.getRegistration()
    .then(async (registration) => {
      for (const notification of (await registration?.getNotifications()) ?? []) notification.close();
    })
    .catch(() => {});
}

/** Both texts are shown as they are, with no markup. */
export function raiseAlarm(title: string, body: string): void {
  void notify(title, body);
  sound();
}
