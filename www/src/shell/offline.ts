// The service worker keeps one whole version of the site. A newer one waits until the reader accepts it, or until
// every tab is closed. Every script and module is named by its content, so two versions can never be mixed.

import { signal } from "@preact/signals";

/** Set when a newer version is ready: calling it switches to that version. */
export const update = signal<(() => void) | undefined>(undefined);
/** Whether it was not taken, because there was no room to keep the files that other tabs need. */
export const updateHeld = signal(false);

/** The service worker looks here for a file that its own version does not have. vite.config.ts names it too. */
const EARLIER = "pagerlab-earlier";
/** Each tab holds a lock that is named for its version, by the address of this script. */
const LOCK = "pagerlab.version ";

/** A new version deletes the old one's files, which other tabs still need: to start a new decoder, say. */
async function keepFilesForOtherTabs(): Promise<void> {
  const earlier = await caches.open(EARLIER);
  for (const name of (await caches.keys()).filter((name) => name.endsWith(new URL(".", location.href).href))) {
    const cache = await caches.open(name);
    for (const request of (await cache.keys()).filter(({ url }) => url.includes("/assets/"))) {
      const response = await cache.match(request);
      if (response) await earlier.put(request, response);
    }
  }
}

/** One name for each open tab. */
async function openVersions(): Promise<string[]> {
  const { held = [] } = await navigator.locks.query();
  return held.map(({ name = "" }) => name).filter((name) => name.startsWith(LOCK));
}

async function dropFilesThatNoTabNeeds(): Promise<void> {
  if ((await openVersions()).every((name) => name === LOCK + import.meta.url)) await caches.delete(EARLIER);
}

/** Stores the site for use without a network. Where the browser refuses, the site simply stays an online one. */
export async function keepOffline() {
  if (import.meta.env.MODE !== "production" || !("serviceWorker" in navigator)) return;
  const workers = navigator.serviceWorker;
  const registration = await workers.register("./sw.js").catch(() => undefined);
  if (!registration) return;

  void navigator.locks.request(LOCK + import.meta.url, { mode: "shared" }, () => new Promise(() => {}));
  if (!registration.waiting) void dropFilesThatNoTabNeeds();

  const offer = () => {
    const { waiting, active } = registration;
    if (!waiting || !active) return;
    update.value = async () => {
      // Another tab may have accepted it already.
      if (waiting.state !== "installed") return location.reload();
      try {
        await keepFilesForOtherTabs();
      } catch {
        updateHeld.value = (await openVersions()).length > 1;
        if (updateHeld.value) return;
      }
      waiting.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
      waiting.postMessage({ type: "SKIP_WAITING" });
    };
  };
  const watch = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", watch);
  watch();
  offer();
}
