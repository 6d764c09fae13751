/** What follows the session while it runs for days: the screen, the record of reception, and the alarm. */
import { raiseAlarm, readySound } from "../../names/alarm";
import { rules } from "../../names/verdicts";
import { endSpan, noteReception } from "../../storage/spans";
import { reading, resumeDongle, session } from "./session";
import { searchedHz } from "./source";
import { keepAwake } from "./wake-lock";

let { phase } = session.get();

session.subscribe(() => {
  const before = phase;
  phase = session.get().phase;
  if (phase === before) return;
  keepAwake(phase !== "stopped");
  if (phase !== "receiving") endSpan();
  // Someone who waits for an alert would take the silence for good news.
  if (before === "receiving" && session.get().fault && rules.get().alert && searchedHz.get() === undefined) {
    raiseAlarm("PagerLab has stopped receiving", "No alert can come until that is put right. Live says how.");
  }
});

reading.subscribe(() => {
  const stream = reading.get()?.stream;
  // The demo hears no real page, and a search hears each channel only now and then.
  if (!stream || phase !== "receiving" || session.get().source === "demo" || searchedHz.get() !== undefined) return;
  const half = stream.rate / 2;
  noteReception(Date.now(), stream.kind === "iq" ? [stream.centreHz - half, stream.centreHz + half] : null);
});

for (const store of [session, rules]) store.subscribe(() => phase === "receiving" && rules.get().alert && readySound());

resumeDongle();
