import { Canvas, type Draw } from "../../../ui";

interface RadioScopeProps {
  bits: string;
  /** The first bit to show. */
  start: number;
  audio: Float32Array;
  samplesPerBit: number;
  /** What the bits stand for, counted from `start`. */
  names: readonly { label: string; start: number; length: number }[];
  /** Over each row. With no title for it, the wave is left out. */
  titles: { bits: string; audio: string; wave?: string };
}

const PIXELS_PER_BIT = 46;
/** A real carrier makes hundreds of thousands of turns in a bit. The drawn one is slowed, and swings further. */
const CARRIER_TURNS_PER_BIT = 4;
const CARRIER_SWING = 0.5;
const MARGIN = 12;
const AMPLITUDE = 26;
/** The middle of each row, and how far its rules reach from there. */
const LANES = { bits: [42, 14], audio: [144, 34], wave: [242, 34] } as const;

/** The same few bits as digits, as audio, and perhaps as the radio wave that this audio makes. */
export function RadioScope({ bits, start, audio, samplesPerBit, names, titles }: RadioScopeProps) {
  const draw: Draw = (context, width, _height, token) => {
    const count = Math.max(8, Math.floor((width - 2 * MARGIN) / PIXELS_PER_BIT));
    const bitWidth = (width - 2 * MARGIN) / count;
    const samples = audio.subarray(Math.round(start * samplesPerBit), Math.round((start + count) * samplesPerBit));

    const x = (bit: number) => Math.round(MARGIN + Math.min(bit, count) * bitWidth);

    for (const [lane, title] of Object.entries(titles)) {
      const [middle, reach] = LANES[lane as keyof typeof LANES];
      context.fillStyle = token("scope-grid");
      for (let edge = 0; edge <= count; edge++) context.fillRect(x(edge), middle - reach, 1, 2 * reach);
      if (lane === "audio") context.fillRect(MARGIN, middle, width - 2 * MARGIN, 1);
      context.fillStyle = token("scope-ink");
      context.fillText(title, MARGIN, middle - reach - 8);
    }
    const [bitsAt, bitsReach] = LANES.bits;
    context.font = `600 16px ${token("font-mono")}`;
    context.textAlign = "center";
    for (const [place, bit] of [...bits.slice(start, start + count)].entries()) {
      context.fillText(bit, x(place + 0.5), bitsAt + 4);
    }
    context.font = `600 13px ${token("font-mono")}`;
    context.fillStyle = token("scope-lit");
    for (const name of names.filter((name) => name.start < count)) {
      const [left, right] = [x(name.start), x(name.start + name.length)];
      context.fillRect(left + 3, bitsAt + bitsReach + 2, right - left - 5, 1);
      context.fillText(name.label, (left + right) / 2, bitsAt + bitsReach + 18);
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
    trace(LANES.audio[0], (sample) => sample);
    if (!titles.wave) return;
    let turns = 0;
    context.lineWidth = 1.25;
    trace(LANES.wave[0], (sample) => {
      turns += (CARRIER_TURNS_PER_BIT * (1 + CARRIER_SWING * sample)) / samplesPerBit;
      return Math.sin(2 * Math.PI * turns);
    });
  };
  const label = `The bits ${bits.slice(start, start + 8)}, with the signal that carries them`;
  return (
    <div class="scope">
      <Canvas label={label} height={LANES[titles.wave ? "wave" : "audio"][0] + 44} draw={draw} />
    </div>
  );
}
