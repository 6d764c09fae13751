// Hears what the radio sends: with the dongle while the page plays it, or from a recording.

import { useEffect, useRef, useState } from "preact/hooks";
import type { Hints, Measurement } from "#receiver";
import { recordChannel } from "../../../devices/dongle/record";
import { FaultNotice } from "../../../devices/FaultNotice";
import { DeviceError, type Fault, faultOf } from "../../../devices/fault";
import { parseFrequency } from "../../../devices/frequency";
import { useUrlParam } from "../../../state/route";
import { watch } from "../../../state/watch";
import { Button, errorText, Icon, Notice, sentence, TextField } from "../../../ui";
import { sleep } from "../../../workers/clock";
import type { AnySender } from "../SetUp";
import type { Item } from "../useSender";
import { bench } from "./bench";

/** The dongle's samples come this much later than the sound, at most. */
const LATENESS_SECONDS = 0.7;
/** How long the dongle listens for a file that another device sends. */
const WAIT_SECONDS = 15;

interface ListenerProps {
  sender: AnySender;
  item: Item;
  /** What the dongle's button says. */
  action: string;
  /** Whether the page can only save the signal, so that the user must send it. */
  sentByHand?: boolean;
  /** Is told nothing when a new try begins. */
  onMeasured: (measurement: Measurement | undefined) => void;
  /** Gives true if it has taken a file that is no recording. */
  takeFile?: (file: File) => Promise<boolean>;
}

type State = "listening" | "working" | { fault: Fault } | { failure: string } | undefined;

export function Listener(props: ListenerProps) {
  const { sender, item, action, sentByHand, onMeasured, takeFile } = props;
  const [typed, setTyped] = useUrlParam("listen");
  const parsed = parseFrequency(typed);
  const hz = sender.channel ? sender.channel.hz : "hz" in parsed ? parsed.hz : undefined;
  const [state, setState] = useState<State>();
  const latest = useRef(sender);
  latest.current = sender;
  const attempt = useRef<AbortController>(undefined);
  useEffect(() => () => attempt.current?.abort(), []);

  async function measure(
    first: State,
    get: (abort: AbortSignal) => Promise<{ bytes: Blob; hints: Hints } | undefined>,
  ) {
    attempt.current = new AbortController();
    const abort = attempt.current.signal;
    setState(first);
    onMeasured(undefined);
    try {
      const recording = await get(abort);
      setState("working");
      if (recording)
        onMeasured(await bench.ask<Measurement>((calls) => calls.measure(recording.bytes, recording.hints, hz)));
      setState(undefined);
    } catch (error) {
      if (abort.aborted) setState(undefined);
      else setState(error instanceof DeviceError ? { fault: faultOf(error) } : { failure: sentence(errorText(error)) });
    }
  }

  /** Sends as the sender's own button would, so by all of its rules. */
  async function send(abort: AbortSignal) {
    abort.throwIfAborted();
    if (sentByHand) return sleep(WAIT_SECONDS, abort);
    latest.current.start(item);
    if (!sender.isBusy()) throw new Error("nothing could be sent");
    const stop = () => latest.current.stop();
    abort.addEventListener("abort", stop);
    // Between the question about the frequency and its answer's keying, the radio is idle for an instant.
    while (sender.isBusy()) {
      await new Promise<void>((resolve) => {
        const unsubscribe = watch(sender.isBusy, () => {
          unsubscribe();
          resolve();
        });
      });
      // A repeat would follow now.
      if (!sender.channel) stop();
    }
    abort.removeEventListener("abort", stop);
    if (latest.current.wasCutShort?.()) throw new Error("it was not all sent, so nothing was measured");
    await sleep(LATENESS_SECONDS, abort);
  }

  const open = (input: HTMLInputElement) => {
    const [file] = input.files ?? [];
    input.value = "";
    if (file)
      void measure("working", async () =>
        (await takeFile?.(file)) ? undefined : { bytes: file, hints: { name: file.name } },
      );
  };
  const listen = (hz: number) => measure("listening", (abort) => recordChannel(hz, () => send(abort)));
  const whyNot = sender.whyNot?.(item);
  const isBusy = typeof state === "string";
  return (
    <>
      {!sender.channel && (
        <TextField
          mono
          label="The radio’s frequency"
          inputMode="decimal"
          value={typed}
          onInput={setTyped}
          hint="In MHz, for the dongle."
          error={typed.trim() && "error" in parsed ? parsed.error : undefined}
        />
      )}
      <div class="cluster">
        {state === "listening" ? (
          <Button small icon="stop" onClick={() => attempt.current?.abort()}>
            Cancel
          </Button>
        ) : (
          <Button
            small
            icon="antenna"
            disabled={isBusy || !hz || !(sentByHand || sender.canPlay(item))}
            onClick={() => hz && listen(hz)}
          >
            {action}
          </Button>
        )}
        <label class="button quiet small">
          <Icon name="upload" />
          Open a recording{takeFile && " or a path"}
          <input
            type="file"
            class="visually-hidden"
            disabled={isBusy}
            onChange={(event) => open(event.currentTarget)}
          />
        </label>
      </div>
      {whyNot && <p class="field-hint">{whyNot}</p>}
      {isBusy && (
        <p class="field-hint" role="status">
          {state === "working"
            ? "Working it out"
            : sentByHand
              ? `Listening for ${WAIT_SECONDS} s: send the file now`
              : "Listening"}
        </p>
      )}
      {typeof state === "object" &&
        ("fault" in state ? <FaultNotice fault={state.fault} /> : <Notice tone="error">{state.failure}</Notice>)}
    </>
  );
}
