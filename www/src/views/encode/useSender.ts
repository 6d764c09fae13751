import { useEffect, useRef, useState } from "preact/hooks";
import type { Programme } from "#core";
import { play, playback, stop } from "../../devices/audio/player";
import { download, errorText, sentence } from "../../ui";
import { loadReceiver } from "../../wasm/receiver";
import { isForDevice, type SignalForm } from "./signal";

export type Item = "pages" | "reversals" | "carrier-null" | "search";

/** What the view could send just now, with the stem of its file's name. */
export type Offers = Partial<Record<Item, { programme: Programme; name: string }>>;

export type Sender = ReturnType<typeof useSender>;

/** Plays and saves what is on offer. A repeat takes up whatever has been changed since the last round. */
export function useSender(offers: Offers, signal: SignalForm) {
  const [repeat, setRepeat] = useState(false);
  const [started, setStarted] = useState<Item>();
  const [failure, setFailure] = useState<{ item: Item; reason: string }>();
  const playing = playback.value;
  const latest = useRef({ offers, signal, repeat });
  latest.current = { offers, signal, repeat };
  // No other view has a Stop button for the loudspeaker, and nor has this one while it drives a radio.
  useEffect(() => stop, [signal.radio]);
  useEffect(() => setFailure(undefined), [signal]);

  const canSave = (item: Item) => item in latest.current.offers && latest.current.signal.unreadable.length === 0;
  const canPlay = (item: Item) => canSave(item) && latest.current.signal.options.signal !== "iq";

  async function attempt(item: Item, action: (offer: NonNullable<Offers[Item]>, signal: SignalForm) => unknown) {
    const offer = latest.current.offers[item];
    setFailure(undefined);
    try {
      if (offer) await action(offer, latest.current.signal);
    } catch (error) {
      setFailure({ item, reason: sentence(errorText(error)) });
    }
  }

  function start(item: Item, repeated = false) {
    attempt(item, ({ programme }, { options }) => {
      play({ programme, options }, () => latest.current.repeat && canPlay(item) && start(item, true), repeated);
      setStarted(item);
    });
  }

  function save(item: Item) {
    attempt(item, async ({ programme, name }, signal) => {
      if (isForDevice(signal)) return (await import("./DeviceFile")).saveForDevice(programme, signal, name);
      const { options, file, extension } = signal;
      const { saveSignal } = await loadReceiver();
      // A file with no header has only its name to tell its rate.
      const rate = options.signal === "iq" ? `_${Number(options.rate) / 1000}k` : "";
      download(saveSignal(programme, options, file, name), `${name}${rate}.${extension}`);
    });
  }

  return { playing, item: playing && started, failure, repeat, setRepeat, canPlay, canSave, start, stop, save };
}
