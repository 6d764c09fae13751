import { proxy, transfer } from "comlink";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Page } from "#receiver";
import { captureAudio, releaseAudio, requestAudio } from "../../../devices/audio/input";
import { type Fault, faultOf } from "../../../devices/fault";
import { keepAwake } from "../../../devices/wake-lock";
import { Supervisor } from "../../../workers/supervisor";
import type { Listen, ListenerReport } from "./listener.worker";

interface Listener {
  phase: "off" | "starting" | "listening";
  fault?: Fault;
  /** Whether sound was lost because the phone could not keep up. */
  dropped?: boolean;
}

/** Listens through the microphone from `switchOn` until `switchOff`, or until the component goes. */
export function useListener(onPage: (page: Page) => void) {
  const [state, setState] = useState<Listener>({ phase: "off" });
  const [maySleep, setMaySleep] = useState(false);
  const session = useRef<AbortController>(undefined);
  const latest = useRef(onPage);
  latest.current = onPage;
  useEffect(() => () => session.current?.abort(), []);

  const switchOff = (fault?: Fault) => {
    session.current?.abort();
    setState({ phase: "off", fault });
  };
  const onReport = (report: ListenerReport) => {
    if (report.type === "page") latest.current(report.page);
    else if (report.type === "dropped") setState((now) => ({ ...now, dropped: true }));
    else switchOff({ kind: "unexpected", detail: report.detail });
  };

  const switchOn = async () => {
    session.current = new AbortController();
    const { signal } = session.current;
    const untilOff = (release: () => void) => {
      if (signal.aborted) release();
      signal.throwIfAborted();
      signal.addEventListener("abort", release);
    };
    setState({ phase: "starting" });
    try {
      // Safari grants the lock only in the moment of a tap.
      untilOff(keepAwake(setMaySleep));
      const stream = await requestAudio(undefined);
      untilOff(() => releaseAudio(stream));
      const decoder = new Supervisor<Listen>(
        () => new Worker(new URL("./listener.worker.ts", import.meta.url), { type: "module" }),
      );
      untilOff(() => decoder.end());
      const { port1, port2 } = new MessageChannel();
      await decoder.ask((listen) => listen(transfer(port1, [port1]), proxy(onReport)));
      const input = await captureAudio(stream, port2, () => switchOff({ kind: "microphone-lost" }));
      untilOff(() => void input.stop());
      setState({ phase: "listening" });
    } catch (error) {
      if (!signal.aborted) switchOff(faultOf(error));
    }
  };

  return { ...state, maySleep, switchOn, switchOff: () => switchOff() };
}
