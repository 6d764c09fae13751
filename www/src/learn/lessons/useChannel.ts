import { wrap } from "comlink";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Link, Transmission } from "#receiver";
import { errorText } from "../../ui";
import type { Transmit } from "./channel.worker";

interface Request {
  sent: Transmission;
  link: Link;
}

/** What comes out of the channel. While a slider moves, only its latest position is worked out. */
export function useChannel(request: Request) {
  const [answer, setAnswer] = useState<{ request: Request; result: Awaited<ReturnType<Transmit>> }>();
  const [failure, setFailure] = useState<string>();
  const transmit = useRef<(request: Request) => Promise<void>>(undefined);

  useEffect(() => {
    const worker = new Worker(new URL("./channel.worker.ts", import.meta.url), { type: "module" });
    worker.addEventListener("error", () =>
      setFailure("The receiver could not be loaded. Check the connection, then reload."),
    );
    const remote = wrap<Transmit>(worker);
    let [latest, queue] = [request, Promise.resolve()];
    const run = async (request: Request) => {
      if (request !== latest) return;
      setAnswer({ request, result: await remote(request.sent, request.link) });
      setFailure(undefined);
    };
    transmit.current = (request) => {
      latest = request;
      queue = queue.then(() => run(request)).catch((error: unknown) => setFailure(errorText(error)));
      return queue;
    };
    return () => worker.terminate();
  }, []);
  useEffect(() => void transmit.current?.(request), [request]);

  return { result: answer?.result, busy: answer?.request !== request && !failure, failure };
}
