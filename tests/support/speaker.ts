// Listens to what a page really plays.

import { execFileSync } from "node:child_process";
import type { Page } from "@playwright/test";

interface Tape {
  rate: number;
  channels: number[][];
}

/** Chromium's way of reading a track's samples, which TypeScript's library lacks. */
declare const MediaStreamTrackProcessor: new (init: {
  track?: MediaStreamTrack;
  maxBufferSize: number;
}) => { readable: ReadableStream<AudioData> };

/** From now on, whatever the page connects to its loudspeaker is recorded too. Call it before `goto`. */
export async function tapSpeaker(page: Page) {
  await page.addInitScript(() => {
    const tape: Tape = { rate: 0, channels: [[], []] };
    Object.assign(window, { tape });
    let tap: MediaStreamAudioDestinationNode | undefined;
    const record = (data: AudioData) => {
      tape.rate = data.sampleRate;
      const samples = new Float32Array(data.numberOfFrames);
      tape.channels.forEach((channel, index) => {
        data.copyTo(samples, { planeIndex: Math.min(index, data.numberOfChannels - 1), format: "f32-planar" });
        channel.push(...samples);
      });
      data.close();
    };
    const connect = AudioNode.prototype.connect as (this: AudioNode, ...to: unknown[]) => AudioNode;
    AudioNode.prototype.connect = function (this: AudioNode, ...to: unknown[]) {
      if (to[0] instanceof AudioDestinationNode) {
        if (!tap) {
          tap = new MediaStreamAudioDestinationNode(this.context as AudioContext);
          // Keeps the tape running between sounds.
          const silence = new ConstantSourceNode(this.context, { offset: 0 });
          connect.call(silence, tap);
          silence.start();
          const reader = new MediaStreamTrackProcessor({
            track: tap.stream.getAudioTracks()[0],
            maxBufferSize: 10_000,
          });
          void reader.readable.pipeTo(new WritableStream({ write: record }));
        }
        connect.call(this, tap);
      }
      return connect.apply(this, to);
    } as typeof AudioNode.prototype.connect;
  });
}

/** Waits until something has been played and has ended, and gives all of it. */
export async function heard(page: Page): Promise<Tape> {
  await page.waitForFunction(() => {
    const [left = []] = (window as unknown as { tape: Tape }).tape.channels;
    const last = left.findLastIndex((sample) => sample !== 0);
    return last >= 0 && last < left.length - 2000;
  });
  // As one string it crosses many times faster.
  return JSON.parse(await page.evaluate("JSON.stringify(tape)"));
}

/** Gives a function that tells how often the page has beeped. Call it before `goto`. */
export async function countBeeps(page: Page) {
  await page.addInitScript(() => {
    const tally = Object.assign(window, { beeps: 0 });
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (when) {
      tally.beeps++;
      start.call(this, when);
    };
  });
  return () => page.evaluate<number>("beeps");
}

/** A channel as a mono WAV file. */
export function asWav(samples: number[], rate: number) {
  const input = Buffer.from(Float32Array.from(samples).buffer);
  const args = `-q -V1 -D -t f32 -c 1 -r ${rate} - -b 16 -t wav -`.split(" ");
  return execFileSync("sox", args, { input, maxBuffer: 2 ** 28 });
}

/** What multimon-ng reads in a WAV file. */
export function multimon(wav: Buffer, decoder: string, ...options: string[]) {
  const input = execFileSync("sox", "-q -V1 -D -t wav - -t s16 -r 22050 - remix 1".split(" "), {
    input: wav,
    maxBuffer: 2 ** 28,
  });
  const output = execFileSync("multimon-ng", ["-q", "-c", "-a", decoder, ...options, "-t", "raw", "-"], {
    input,
    encoding: "utf8",
  });
  return output
    .replaceAll("<NUL>", "")
    .trimEnd()
    .split("\n")
    .map((line) => line.replace(/ +/g, " ").trim());
}

/** What multimon-ng reads on a modem's data pin, where a 1 is the lower frequency. */
export function readBits(bits: string, ...options: string[]) {
  const levels = [...bits].flatMap((bit) => Array<number>(20).fill(bit === "1" ? -0.5 : 0.5));
  return multimon(asWav(levels, 24_000), "POCSAG1200", "-f", "alpha", ...options);
}
