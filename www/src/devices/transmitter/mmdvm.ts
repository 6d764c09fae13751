// An MMDVM hotspot or modem. It keys by itself while it has batches, and nothing takes back one that it has been given.
// So it is fed just ahead of the air: that keeps Stop quick, and a page that dies leaves it on for under two seconds.

import type { Firmware, Keying, ModemReplies, ModemReply, ModemScript } from "#receiver";
import { loadReceiver, type ReceiverModule } from "../../wasm/receiver";
import { now, sleep, within } from "../../workers/clock";
import { pickPort, SerialLink } from "./serial";
import { type DeviceSettings, type Host, type Pick, RadioFault, type Send, type Transmitter } from "./transmitter";

/** Hotspots use the first, and most modems the second. */
const SPEEDS = [115_200, 460_800, 230_400, 500_000];
/** Some boards restart when their port is opened, and take two seconds over it. */
const GREETING = { tries: 5, seconds: 0.5 };
const REPLY_SECONDS = 2;
const POLL_SECONDS = 0.1;
/** A batch is written when less air time than this is left. The page can stall for nearly so long without a gap. */
const LEAD_SECONDS = 1.2;
/** A status that took longer to arrive may no longer be true. */
const FRESH_SECONDS = 0.3;
/** The modem's clock and ours differ by far less than this over a keying. */
const EARLY_SECONDS = 0.5;

type Reply<Kind> = Extract<ModemReply, { reply: Kind }>;

class Refusal extends RadioFault {}

/** Requests and their replies, one at a time. */
class Dialogue {
  #replies: ModemReplies;
  #listener: ((reply: ModemReply) => void) | undefined;
  /** A batch is refused after its write has returned, so the next request reports it. */
  #refusal: Refusal | undefined;

  constructor(
    readonly link: SerialLink,
    private readonly wasm: ReceiverModule,
  ) {
    this.#replies = new wasm.ModemReplies();
    link.onBytes = (bytes) => {
      for (const reply of this.#replies.push(bytes)) {
        if (reply.reply === "refused") this.#refusal ??= new Refusal(reply.fault, reply.reason);
        this.#listener?.(reply);
      }
    };
  }

  /** Undefined if it does not answer in time. `frame[2]` is the request's type, which an acceptance repeats. */
  async #try<Kind extends ModemReply["reply"]>(frame: Uint8Array, kind: Kind, seconds: number) {
    const answered = new Promise<ModemReply>((resolve) => {
      this.#listener = (reply) => {
        const stale = reply.reply === "accepted" && reply.request !== frame[2];
        if (reply.reply === "refused" || (reply.reply === kind && !stale)) resolve(reply);
      };
    });
    const reply = await within(
      seconds,
      this.link.write(frame).then(() => answered),
    );
    if (!reply) return undefined;
    const refusal = this.#refusal;
    this.#refusal = undefined;
    if (refusal) throw refusal;
    return reply as Reply<Kind>;
  }

  async ask<Kind extends ModemReply["reply"]>(frame: Uint8Array, kind: Kind) {
    const reply = await this.#try(frame, kind, REPLY_SECONDS);
    if (!reply) throw new RadioFault("no-answer");
    return reply;
  }

  status() {
    return this.ask(this.wasm.modemRequest("status"), "status");
  }

  /** Undefined if nothing answers at this speed. */
  async greet(abort: AbortSignal) {
    for (let tries = 0; tries < GREETING.tries; tries++) {
      abort.throwIfAborted();
      // Noise can look like the start of a long frame, which would swallow the answer.
      this.#replies.free();
      this.#replies = new this.wasm.ModemReplies();
      const reply = await this.#try(this.wasm.modemRequest("version"), "version", GREETING.seconds);
      if (reply) return reply.firmware;
    }
    return undefined;
  }
}

class Mmdvm implements Transmitter {
  readonly name: string;
  readonly tunes: boolean;
  /** The room in its queue when that is empty. */
  #capacity = 0;

  constructor(
    private readonly modem: Dialogue,
    private readonly firmware: Firmware,
    private readonly wasm: ReceiverModule,
  ) {
    ({ name: this.name, tunes: this.tunes } = firmware);
  }

  async prepare(keying: Keying, hz: number, _: DeviceSettings, abort: AbortSignal): Promise<Send> {
    const script = this.wasm.modemScript(this.firmware, keying, hz);
    for (const frame of script.set_up) {
      abort.throwIfAborted();
      await this.modem.ask(Uint8Array.from(frame), "accepted");
    }
    abort.throwIfAborted();
    this.#capacity = (await this.modem.status()).room;
    return (onStart) => this.#feed(script, abort, onStart);
  }

  /** Just after the first batch it is not yet transmitting, and towards the end its queue is already empty. */
  #isOff({ transmitting, room }: Reply<"status">) {
    return !transmitting && room >= this.#capacity;
  }

  async #feed(script: ModemScript, abort: AbortSignal, onStart: Parameters<Send>[0]) {
    const { batches, preamble_seconds, batch_seconds } = script;
    const start = now();
    let [written, room] = [0, this.#capacity];
    const lead = () => start + preamble_seconds + written * batch_seconds - now();
    // If the modem is slower than our clock, its queue shows it.
    const wantsMore = () => lead() < LEAD_SECONDS && room > 1 && (this.#capacity - room) * batch_seconds < LEAD_SECONDS;
    for (let first = true; ; first = false) {
      for (let batch = batches[written]; batch && wantsMore(); batch = batches[written]) {
        abort.throwIfAborted();
        await this.modem.link.write(Uint8Array.from(batch));
        [written, room] = [written + 1, room - 1];
      }
      if (written === 0) throw new RadioFault("refused", "its queue has no room");
      if (first) onStart(() => now() - start);

      await sleep(POLL_SECONDS, abort);
      const asked = now();
      const status = await this.modem.status();
      if (this.#isOff(status)) {
        // A further batch would follow a new preamble, in the middle of a page.
        if (written < batches.length || lead() > EARLY_SECONDS) throw new RadioFault("gap", "its queue ran dry");
        return;
      }
      room = lead() < 0 && now() - asked > FRESH_SECONDS ? 0 : status.room;
    }
  }

  async release() {
    // The status tells whether it is off, so a refusal, as of a last batch, does not matter here.
    const unlessRefusal = (error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
    };
    await this.modem.ask(this.wasm.modemRequest("idle"), "accepted").catch(unlessRefusal);
    for (;;) {
      const status = await this.modem.status().catch(unlessRefusal);
      if (status && this.#isOff(status)) return;
      await sleep(POLL_SECONDS);
    }
  }

  close() {
    return this.modem.link.close();
  }
}

async function open(port: SerialPort, { abort, onUnplugged }: Host) {
  const wasm = await loadReceiver();
  for (const speed of SPEEDS) {
    const modem = new Dialogue(await SerialLink.open(port, speed, onUnplugged), wasm);
    try {
      const firmware = await modem.greet(abort);
      if (firmware) {
        // Firmware from before POCSAG gives itself away by its status.
        await modem.status();
        return new Mmdvm(modem, firmware, wasm);
      }
    } catch (error) {
      await modem.link.close();
      throw error;
    }
    await modem.link.close();
  }
  throw new RadioFault("no-answer", `tried at ${SPEEDS.join(", ")} baud`);
}

export const pickMmdvm: Pick = async () => {
  const port = await pickPort();
  return (host) => open(port, host);
};
