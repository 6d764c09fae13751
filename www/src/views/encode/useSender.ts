import { signal as createSignal } from "@preact/signals";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Programme } from "#core";
import { play, playback, stop } from "../../devices/audio/player";
import { download, errorText, sentence } from "../../ui";
import { loadReceiver } from "../../wasm/receiver";
import { fileNameOf, isForDevice, type SignalForm } from "./signal";

export type Item = "pages" | "reversals" | "carrier-null" | "search" | "probe" | "typical";

/** What the view could send just now, with the stem of its file's name. */
export type Offers = Partial<Record<Item, { programme: Programme; name: string }>>;

/** What is made only when its fold is opened. */
export const laterOffers = createSignal<Offers>({});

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
      const { saveSignal } = await loadReceiver();
      download(saveSignal(programme, signal.options, signal.file, name), fileNameOf(name, signal));
    });
  }

  const isBusy = () => playback.value !== undefined;
  return { isBusy, playing, item: playing && started, failure, repeat, setRepeat, canPlay, canSave, start, stop, save };
}
