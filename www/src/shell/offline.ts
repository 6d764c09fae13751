// The service worker keeps one whole version of the site. A newer one waits until the reader accepts it, or until
// every tab is closed. Every script and module is named by its content, so two versions can never be mixed.

import { signal } from "@preact/signals";

/** Set when a newer version is ready: calling it switches to that version. */
export const update = signal<(() => void) | undefined>(undefined);

/** Stores the site for use without a network. Where the browser refuses, the site simply stays an online one. */
export async function keepOffline() {
  if (import.meta.env.MODE !== "production" || !("serviceWorker" in navigator)) return;
  const workers = navigator.serviceWorker;
  const registration = await workers.register("./sw.js").catch(() => undefined);
  if (!registration) return;

  const offer = () => {
    const { waiting, active } = registration;
    if (!waiting || !active) return;
    update.value = () => {
      // Another tab may have accepted it already.
      if (waiting.state !== "installed") return location.reload();
      waiting.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
      waiting.postMessage({ type: "SKIP_WAITING" });
    };
  };
  const watch = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", watch);
  watch();
  offer();
}
