// Plays one programme at a time through WebAudio.

import { signal } from "@preact/signals";
import { type Cue, type Programme, planSignal, renderSignal, type TransmitOptions } from "#core";
import { once } from "../../state/once";
import { audibleContext } from "./session";

interface Job {
  programme: Programme;
  options: TransmitOptions;
}

export interface Playback extends Job {
  cues: Cue[];
  /** The seconds of it that have been heard; negative before it starts. */
  elapsed(): number;
}

/** An idle sound card takes a moment to wake, and would swallow the preamble. */
const WAKE_SECONDS = 0.2;
const REPEAT_PAUSE_SECONDS = 1;
/** Stopping at once would click. */
const FADE_SECONDS = 0.02;
/** By then the last samples have left the sound card. */
const IDLE_MS = 1500;

export const playback = signal<Playback | undefined>(undefined);

/** What the loudspeaker does. When it has nothing to play, a timer lets the sound card rest. */
const output = signal<{ source: AudioBufferSourceNode; volume: GainNode } | { restTimer?: number }>({});

/** Call it from a click: browsers keep any other sound muted. */
export const audioContext = once(() => audibleContext({ latencyHint: "playback" }));

/** The same, kept awake for someone else to play on. */
export function wakeAudio() {
  if ("restTimer" in output.value) clearTimeout(output.value.restTimer);
  return audioContext();
}

/** Throws if the job cannot be played. `onEnd` is called when it has played out, and not when it is stopped. */
export function play(job: Job, onEnd: () => void, repeated = false) {
  const audio = audioContext();
  // At the sound card's own rate nothing is resampled, so the edges stay as they were shaped.
  const options = { ...job.options, rate: audio.sampleRate };
  const source = new AudioBufferSourceNode(audio, { buffer: renderSignal(job.programme, options) });
  const { cues } = planSignal(job.programme, options);
  stop();
  void wakeAudio().resume();

  const volume = new GainNode(audio);
  source.connect(volume).connect(audio.destination);
  const wait = repeated ? REPEAT_PAUSE_SECONDS : WAKE_SECONDS;
  // Between two samples, the browser would interpolate all of them.
  const start = Math.ceil((audio.currentTime + wait) * audio.sampleRate) / audio.sampleRate;
  source.start(start);
  const sounding = { source, volume };
  source.onended = () => {
    volume.disconnect();
    if (output.value !== sounding) return;
    stop();
    onEnd();
  };
  output.value = sounding;
  playback.value = { ...job, cues, elapsed: () => audio.currentTime - (audio.outputLatency || 0) - start };
}

export function stop() {
  const sounding = output.value;
  if (!("source" in sounding)) return;
  const context = audioContext();
  // The audio thread is already a little ahead of `currentTime`.
  const from = context.currentTime + context.baseLatency + FADE_SECONDS;
  sounding.volume.gain.setValueAtTime(1, from).linearRampToValueAtTime(0, from + FADE_SECONDS);
  sounding.source.stop(from + FADE_SECONDS);
  output.value = { restTimer: window.setTimeout(() => void context.suspend(), IDLE_MS) };
  playback.value = undefined;
}
