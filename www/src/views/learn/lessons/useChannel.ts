import { useEffect } from "preact/hooks";
import type { Link, Transmission } from "#receiver";
import { useLatest } from "../../../wasm/useLatest";
import { Supervisor } from "../../../workers/supervisor";
import type { Transmit } from "./channel.worker";

interface Request {
  sent: Transmission;
  link: Link;
}

const simulator = new Supervisor<Transmit>(
  () => new Worker(new URL("./channel.worker.ts", import.meta.url), { type: "module" }),
);

/** What comes out of the channel. */
export function useChannel(request: Request) {
  useEffect(() => () => simulator.end(), []);
  return useLatest(request, () => simulator.ask((transmit) => transmit(request.sent, request.link)));
}
