import { Canvas, type Draw } from "../../ui";

interface RadioScopeProps {
  bits: string;
  /** The first bit to show. */
  start: number;
  audio: Float32Array;
  samplesPerBit: number;
  /** How far the outer levels lie from the middle, if that is to be marked. */
  swing: string;
}

const PIXELS_PER_BIT = 46;
/** A real carrier makes hundreds of thousands of turns in a bit. The drawn one is slowed, and swings further. */
const CARRIER_TURNS_PER_BIT = 4;
const CARRIER_SWING = 0.5;
const MARGIN = 12;
const AMPLITUDE = 26;
const LANES = { bits: 42, audio: 120, wave: 218 };

/** The same few bits three times over: as digits, as audio, and as the radio wave that this audio makes. */
export function RadioScope({ bits, start, audio, samplesPerBit, swing }: RadioScopeProps) {
  const draw: Draw = (context, width, height, token) => {
    const count = Math.max(8, Math.floor((width - 2 * MARGIN) / PIXELS_PER_BIT));
    const bitWidth = (width - 2 * MARGIN) / count;
    const samples = audio.subarray(Math.round(start * samplesPerBit), Math.round((start + count) * samplesPerBit));

    context.fillStyle = token("scope-grid");
    for (let edge = 0; edge <= count; edge++) {
      const x = Math.round(MARGIN + edge * bitWidth);
      for (const [top, bottom] of [
        [26, 54],
        [86, 154],
        [184, height - 8],
      ] as const)
        context.fillRect(x, top, 1, bottom - top);
    }
    context.fillRect(MARGIN, LANES.audio, width - 2 * MARGIN, 1);
    context.fillStyle = token("scope-ink");
    context.fillText("Bits", MARGIN, 18);
    context.fillText(swing ? `Audio = frequency, ±${swing}` : "Audio = frequency", MARGIN, 78);
    context.fillText("Radio wave (not to scale)", MARGIN, 176);
    context.font = `600 16px ${token("font-mono")}`;
    context.textAlign = "center";
    for (const [place, bit] of [...bits.slice(start, start + count)].entries()) {
      context.fillText(bit, MARGIN + (place + 0.5) * bitWidth, LANES.bits + 4);
    }

    const trace = (middle: number, value: (sample: number) => number) => {
      context.beginPath();
      for (const [index, sample] of samples.entries()) {
        context.lineTo(MARGIN + (index * bitWidth) / samplesPerBit, middle - AMPLITUDE * value(sample));
      }
      context.stroke();
    };
    context.strokeStyle = token("scope-trace");
    context.lineJoin = "round";
    context.lineWidth = 2;
    trace(LANES.audio, (sample) => sample);
    let turns = 0;
    context.lineWidth = 1.25;
    trace(LANES.wave, (sample) => {
      turns += (CARRIER_TURNS_PER_BIT * (1 + CARRIER_SWING * sample)) / samplesPerBit;
      return Math.sin(2 * Math.PI * turns);
    });
  };
  const label = `The bits ${bits.slice(start, start + 8)}, the audio that carries them, and the radio wave`;
  return (
    <div class="scope">
      <Canvas label={label} height={260} draw={draw} />
    </div>
  );
}
