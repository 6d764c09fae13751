import { useSignal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import type { Cut } from "#receiver";
import { wakeAudio } from "../../../devices/audio/player";
import type { Source } from "../../../recordings/decode.worker";
import { painter } from "../../../recordings/workers";

export const LONGEST_LISTEN_SECONDS = 120;
/** Of full scale. Square waves and hiss are loud. */
const LEVEL = 0.4;

export type Listening = ReturnType<typeof useListening>;

/** Plays a stretch as an FM receiver would give it. `place` follows it through the recording, in seconds. */
export function useListening(source: Source) {
  const [sound, setSound] = useState<{ node: AudioBufferSourceNode; start: number }>();
  const place = useSignal<number>();
  useEffect(() => {
    if (!sound) return;
    const { node, start } = sound;
    const began = node.context.currentTime;
    node.onended = () => setSound((now) => (now === sound ? undefined : now));
    node.connect(node.context.destination);
    node.start();
    let frame = requestAnimationFrame(function follow() {
      place.value = start + node.context.currentTime - began;
      frame = requestAnimationFrame(follow);
    });
    return () => {
      cancelAnimationFrame(frame);
      node.stop();
      place.value = undefined;
    };
  }, [sound]);

  /** Call it from a click. */
  async function play(cut: Cut) {
    const context = wakeAudio();
    void context.resume();
    const heard = {
      ...cut,
      end: Math.min(cut.end, cut.start + LONGEST_LISTEN_SECONDS),
      carrier_hz: cut.carrier_hz ?? 0,
    };
    const { samples, rate, channels } = await painter.ask((calls) => calls.demodulated(source, heard));
    const peak = samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 1e-6);
    const buffer = context.createBuffer(channels, Math.max(1, samples.length / channels), rate);
    for (let channel = 0; channel < channels; channel++) {
      const own = buffer.getChannelData(channel);
      for (let frame = 0; frame < own.length; frame++)
        own[frame] = ((samples[frame * channels + channel] ?? 0) * LEVEL) / peak;
    }
    setSound({ node: new AudioBufferSourceNode(context, { buffer }), start: cut.start });
  }
  return { place, isPlaying: sound !== undefined, play, stop: () => setSound(undefined) };
}
