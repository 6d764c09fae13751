// Simulates the channel and runs the receiver, away from the page's thread.

import { expose, transfer } from "comlink";
import type { Link, Transmission } from "#receiver";
import { loadReceiver } from "../../../wasm/receiver";

async function transmit(sent: Transmission, link: Link) {
  const { carryOverLink, hearLink } = await loadReceiver();
  const audio = carryOverLink(sent, link);
  return transfer({ audio, ...hearLink(audio, link) }, [audio.buffer]);
}

export type Transmit = typeof transmit;

expose(transmit);
