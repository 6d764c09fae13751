import { signal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Programme } from "#core";
import type { Keying, Radio } from "#receiver";
import { station, stop, transmit } from "../../../devices/transmitter/operator";
import { lacking, permit } from "../../../devices/transmitter/permit";
import { usePart } from "../../../state/watch";
import { errorText, sentence } from "../../../ui";
import type { ReceiverModule } from "../../../wasm/receiver";
import type { SignalForm } from "../signal";
import type { Item, Offers } from "../useSender";
import { choices, deviceSettings } from "./settings";

export interface RadioProps {
  radio: Radio;
  offers: Offers;
  signal: SignalForm;
  wasm: ReceiverModule;
}

/** What was last asked for. With `unconfirmed`, it waits for the question about its frequency to be answered. */
export const order = signal<{ item: Item; programme: Programme; subject: string; unconfirmed?: true } | undefined>(
  undefined,
);

const STILL_TO_DO = {
  frequency: "Type the frequency to send on.",
  licence: "Confirm that you hold a licence.",
  confirmation: undefined,
};

/** Any frequency will do for checking a correction. */
const SOME_HZ = 439e6;

/** A sound follows from its words and the path, which is among the settings. */
const wordsOf = (programme?: Programme) =>
  programme?.send === "sounds" ? programme.sounds.map(({ transmission }) => transmission) : programme;

const isBusy = () => station.value.sending !== undefined || order.value?.unconfirmed === true;

export function correctionRefusal(ppm: number, wasm: ReceiverModule) {
  if (!Number.isFinite(ppm)) return "Give a number.";
  try {
    return void wasm.hackrfTuning(SOME_HZ, ppm);
  } catch (error) {
    return sentence(errorText(error));
  }
}

/** Sends what is on offer through the connected radio. */
export function useRadio({ radio, offers, signal, wasm }: RadioProps) {
  const { transmitter, sending } = station.value;
  const lacks = usePart(() => lacking(permit.value));
  const settings = deviceSettings(choices.value);
  const ordered = order.value;
  const plans = useMemo(() => new WeakMap<Programme, { keyings?: Keying[]; refusal?: string }>(), [radio, signal]);

  function plan(item: Item) {
    const programme = offers[item]?.programme;
    if (!programme || signal.unreadable.length > 0) return {};
    try {
      if (!plans.has(programme)) plans.set(programme, { keyings: wasm.planKeyings(radio, programme, signal.options) });
    } catch (error) {
      plans.set(programme, { refusal: sentence(errorText(error)) });
    }
    return plans.get(programme) ?? {};
  }

  /** The next thing that the user must do before anything can be sent. */
  function nextStep() {
    if (correctionRefusal(settings.ppm, wasm)) return "Fix the correction under Radio.";
    if (!transmitter) return "Connect the radio first.";
    return lacks && STILL_TO_DO[lacks];
  }

  const canPlay = (item: Item) => !sending && !nextStep() && plan(item).keyings !== undefined;

  /** All that decides what an order would send. */
  const subjectOf = (item: Item) =>
    JSON.stringify([wordsOf(offers[item]?.programme), signal, permit.value.channel?.hz]);

  function start(item: Item) {
    const [programme, { keyings }] = [offers[item]?.programme, plan(item)];
    if (!programme || !keyings || !canPlay(item)) return;
    const unconfirmed = lacking(permit.value) && true;
    order.value = { item, programme, subject: subjectOf(item), unconfirmed };
    if (!unconfirmed) transmit(keyings, settings);
  }

  return { item: sending && ordered?.item, plan, nextStep, subjectOf, canPlay, start, stop, isBusy };
}
