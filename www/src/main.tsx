import { render } from "preact";
import initialiseCore from "#core";
import { App } from "./shell/App";
import { keepOffline } from "./shell/offline";

/** The offline copy waits this long, so that it does not compete with the first view for the connection. */
const OFFLINE_DELAY_MS = 1500;

// A browser takes some tenths of a second to wake a large database, which it can do while Live's scripts load.
// Where storage is refused, Live says so.
if (location.hash.startsWith("#/live")) (async () => indexedDB.databases())().catch(() => {});

// The module loads alongside the first view's scripts; the view is shown once both are there.
const ready = initialiseCore();
render(<App ready={ready} />, document.getElementById("app") as HTMLElement);

const keepOfflineSoon = () => setTimeout(keepOffline, OFFLINE_DELAY_MS);
ready.then(keepOfflineSoon, keepOfflineSoon);

// A tab that was receiving goes on after a reload, whichever view it shows. Where storage is refused, none was.
ready
  .then(async () => sessionStorage.getItem("pagerlab.receiving") && (await import("./views/live/vigil")).startVigil())
  .catch(() => {});
