// Pictures of FLEX frames, drawn from their descriptions.

import { type Description, phases } from "#receiver";
import { facts, present } from "../../../teaching/specimen";
import { range } from "../../../ui";
import { Funnel, Key, milliseconds, TimeBar } from "../parts";

export const blocksOf = ({ sections }: Description) => sections.filter(({ kind }) => kind === "text");

/** A cycle's frames with one picked out, and that frame's parts to scale. */
export function Timetable({ description, frame }: { description: Description; frame: number }) {
  const { frames, frame_seconds, blocks } = facts().flex;
  const { sections } = description;
  const head = sections.slice(0, sections.indexOf(present(blocksOf(description)[0])));
  const parts = sections.slice(0, head.length + blocks);
  const seconds = ({ length, bits_per_symbol, baud }: (typeof sections)[number]) => length / bits_per_symbol / baud;
  return (
    <div class="timetable">
      <p class="caps">
        One cycle: {frames} frames in {(frames * frame_seconds) / 60} minutes
      </p>
      <div class="cycle" role="img" aria-label={`The pager’s home frame is ${frame}`}>
        {range(frames).map((number) => (
          <span key={number} data-home={number === frame || undefined} />
        ))}
      </div>
      <Funnel from={frame} length={1} of={frames} />
      <TimeBar
        parts={parts.map((section, place) => ({
          kind: section.kind,
          seconds: seconds(section),
          text: place < head.length ? undefined : String(place - head.length),
        }))}
      />
      <Key
        entries={parts
          .slice(0, head.length + 1)
          .map((section, place) => [
            section.kind,
            `${place < head.length ? `${section.label}:` : `${blocks} blocks of`} ${milliseconds(seconds(section))}`,
          ])}
      />
    </div>
  );
}

const SYMBOLS_SHOWN = 16;

/** The first symbols of the blocks, and under each the bits that it gives to the phases. */
export function Phases({ description, phase }: { description: Description; phase: string }) {
  const { start, length, first_symbol, bits_per_symbol } = present(blocksOf(description)[0]);
  const letters = phases(description.mode);
  const levels = description.levels.slice(first_symbol, first_symbol + SYMBOLS_SHOWN);
  const meanings = new Map(
    range(length / bits_per_symbol).map((symbol) => {
      const first = start + symbol * bits_per_symbol;
      return [description.levels[first_symbol + symbol], description.bits.slice(first, first + bits_per_symbol)];
    }),
  );
  const bitOf = (symbol: number, turn: number) => {
    const place = range(bits_per_symbol).map((bit) => symbol * bits_per_symbol + bit);
    return place.filter((bit) => bit % letters.length === turn).map((bit) => description.bits[start + bit])[0];
  };
  return (
    <div class="phases" style={{ "--symbols": SYMBOLS_SHOWN }}>
      <div class="phase-levels" role="img" aria-label={`Levels: ${levels.join(", ")}`}>
        <div>
          {[...meanings].map(([level, bits]) => (
            <span key={level} style={{ "--level": level }}>
              {bits}
            </span>
          ))}
        </div>
        {levels.map((level, symbol) => (
          <i key={symbol} style={{ "--level": level, "--before": levels[symbol - 1] ?? level }} />
        ))}
      </div>
      {letters.map((letter, turn) => (
        <div key={letter} class="phase-bits" data-own={letter === phase || undefined}>
          <b>{letter}</b>
          {levels.map((_, symbol) => (
            <span key={symbol}>{bitOf(symbol, turn)}</span>
          ))}
        </div>
      ))}
    </div>
  );
}
