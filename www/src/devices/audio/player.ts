// Plays one programme at a time through WebAudio.

import { type Cue, type Programme, planSignal, renderSignal, type TransmitOptions } from "#core";
import { createStore } from "../../state/store";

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

export const playback = createStore<Playback | undefined>(undefined);

let context: AudioContext | undefined;
let sounding: { source: AudioBufferSourceNode; volume: GainNode } | undefined;
let idleTimer: number | undefined;

/** Call it from a click: browsers keep any other sound muted. */
export function audioContext() {
  context ??= new AudioContext({ latencyHint: "playback" });
  return context;
}

/** The same, kept awake for someone else to play on. */
export function wakeAudio() {
  clearTimeout(idleTimer);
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
  clearTimeout(idleTimer);
  void audio.resume();

  const volume = new GainNode(audio);
  source.connect(volume).connect(audio.destination);
  const wait = repeated ? REPEAT_PAUSE_SECONDS : WAKE_SECONDS;
  // Between two samples, the browser would interpolate all of them.
  const start = Math.ceil((audio.currentTime + wait) * audio.sampleRate) / audio.sampleRate;
  source.start(start);
  source.onended = () => {
    volume.disconnect();
    if (sounding?.source !== source) return;
    stop();
    onEnd();
  };
  sounding = { source, volume };
  playback.set({ ...job, cues, elapsed: () => audio.currentTime - (audio.outputLatency || 0) - start });
}

export function stop() {
  if (!context || !sounding) return;
  // The audio thread is already a little ahead of `currentTime`.
  const from = context.currentTime + context.baseLatency + FADE_SECONDS;
  sounding.volume.gain.setValueAtTime(1, from).linearRampToValueAtTime(0, from + FADE_SECONDS);
  sounding.source.stop(from + FADE_SECONDS);
  sounding = undefined;
  playback.set(undefined);
  idleTimer = window.setTimeout(() => void context?.suspend(), IDLE_MS);
}
