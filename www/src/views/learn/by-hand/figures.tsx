// The page as it stands after each step. What a step has just added is marked as new.

import { useMemo } from "preact/hooks";
import { type FieldKind, lessonAudio, type PlaceRole, type WorkedWord, type Worksheet } from "#receiver";
import { visible } from "../../../inspector/format";
import { facts, firstWord, present, sampleOf } from "../../../teaching/specimen";
import { Disclosure, range } from "../../../ui";
import { modeInfo } from "../../../wasm/modes";
import { Bits } from "../Bits";
import { DivisionSheet } from "../lessons/bchFigures";
import { RadioScope } from "../lessons/RadioScope";
import { Key, TimeBar } from "../parts";

const RATE = 48_000;

export const widthOf = ({ table }: Worksheet) => present(table[0]).bits.length;

export function CapcodeParts({ sheet: { capcode, address, frame } }: { sheet: Worksheet }) {
  const { frame_bits, address_bits } = facts();
  return (
    <Bits
      bits={capcode.toString(2).padStart(address_bits + frame_bits, "0")}
      fields={[
        { kind: "address", label: "The address", start: 0, length: address_bits },
        { kind: "pointer", label: "Frame", start: address_bits, length: frame_bits },
      ]}
      caption={({ start }) => String(start === 0 ? address : frame)}
    />
  );
}

/** The steps that write bits into words, in their order. */
const STAGES = ["address", "packing", "fill", "check", "parity", "hex"] as const;
type Stage = (typeof STAGES)[number];

/** What a bit of the address word or of a message word is, and at which stage it is written. */
function originOf(sheet: Worksheet, word: number, bit: number): [FieldKind, Stage] {
  const { word_bits, data_bits, address_bits } = facts();
  if (bit === word_bits - 1) return ["parity", "parity"];
  if (bit >= data_bits) return ["check", "check"];
  if (word === 0) return [bit === 0 ? "control" : bit <= address_bits ? "address" : "function", "address"];
  if (word === sheet.words.length - 1 && bit >= data_bits - sheet.fill.length) return ["fill", "fill"];
  return [bit === 0 ? "control" : "text", "packing"];
}

const KIND_NAMES: Partial<Record<FieldKind, string>> = {
  control: "Flag",
  address: "Address",
  function: "Function",
  text: "Characters",
  fill: "Fill",
  check: "Check bits",
  parity: "Parity",
};

/** The page's own words, as far as they are written after `stage`. */
export function Words({ sheet, stage }: { sheet: Worksheet; stage: Stage }) {
  const isWritten = (at: Stage) => STAGES.indexOf(at) <= STAGES.indexOf(stage);
  const words = (isWritten("packing") ? sheet.words : sheet.words.slice(0, 1)).map((word, index) => ({
    ...word,
    cells: [...word.bits].map((value, bit) => {
      const [kind, at] = originOf(sheet, index, bit);
      return isWritten(at) ? { value, kind, isNew: at === stage } : undefined;
    }),
  }));
  const used = new Set(words.flatMap(({ cells }) => cells.map((cell) => cell?.kind)));
  return (
    <div class="hand-words">
      {words.map(({ name, hex, cells }) => (
        <div key={name} class="hand-word">
          <span class="caps">{name}</span>
          <span class="hand-bits" data-grouped={stage === "hex" || undefined}>
            {cells.map((cell, bit) => (
              <span key={bit} data-kind={cell?.kind} data-new={cell?.isNew || undefined}>
                {cell?.value ?? "·"}
              </span>
            ))}
          </span>
          {stage === "hex" && (
            <span class="hand-hex">
              {[...hex].map((digit, place) => (
                <span key={place} data-new>
                  {digit}
                </span>
              ))}
            </span>
          )}
        </div>
      ))}
      <Key entries={(Object.entries(KIND_NAMES) as [FieldKind, string][]).filter(([kind]) => used.has(kind))} />
    </div>
  );
}

/** Each character with its code, and once it is `reversed` also as it is sent. */
export function Characters({ sheet, reversed }: { sheet: Worksheet; reversed?: boolean }) {
  if (sheet.characters.length === 0) return <p class="muted">An empty message has no characters.</p>;
  return (
    <div class="letters">
      <div class="letter muted">
        <b>&nbsp;</b>
        <span>Its code</span>
        {reversed && <span>As sent</span>}
      </div>
      {sheet.characters.map(({ text, bits, sent }, place) => (
        <div key={place} class="letter" data-kind="text">
          <b>{visible(text)}</b>
          <span data-new={!reversed || undefined}>{bits}</span>
          {reversed && <span data-new>{sent}</span>}
        </div>
      ))}
    </div>
  );
}

export function HexTable() {
  return (
    <ul class="code-table" aria-label="Hex digits">
      {range(16).map((value) => (
        <li key={value}>
          <b>{value.toString(16).toUpperCase()}</b> {value.toString(2).padStart(4, "0")}
        </li>
      ))}
    </ul>
  );
}

/** Every word's long division. On paper all are `unfolded`. */
export function Divisions({ words, unfolded }: { words: WorkedWord[]; unfolded: boolean }) {
  return (
    <div>
      {words.map(({ name, division }) => (
        <Disclosure key={name} summary={`${name}: its division`} open={unfolded}>
          <DivisionSheet division={division} steps={division.steps.length} />
        </Disclosure>
      ))}
    </div>
  );
}

const KIND_OF_PLACE: Record<PlaceRole, FieldKind> = {
  sync: "sync",
  waiting: "fill",
  address: "address",
  message: "text",
  closing: "fill",
};

/** The batches, frame by frame. Until the page is `closed`, the places after it are empty. */
export function Batches({ sheet, closed }: { sheet: Worksheet; closed?: boolean }) {
  const isBegun = (batch: Worksheet["batches"][number]) =>
    batch.some(({ role }) => role === "message" || role === "address");
  const batches = closed ? sheet.batches : sheet.batches.filter(isBegun);
  return (
    <div class="hand-batches">
      {batches.map((batch, number) => {
        const [sync, ...places] = batch.map(({ role, hex }, place) => {
          const isLate = role === "closing" || !isBegun(batch);
          return isLate && !closed ? (
            <span key={place} class="hand-empty">
              ·
            </span>
          ) : (
            <span key={place} data-kind={KIND_OF_PLACE[role]} data-new={isLate === Boolean(closed) || undefined}>
              {hex}
            </span>
          );
        });
        return (
          <ol key={number} class="batch" aria-label={`Batch ${number + 1}`}>
            <li>
              <span>Batch {number + 1}: sync</span>
              {sync}
            </li>
            {range(facts().frames).map((frame) => (
              <li key={frame}>
                <span>Frame {frame}</span>
                {places.slice(2 * frame, 2 * frame + 2)}
              </li>
            ))}
          </ol>
        );
      })}
      <Key
        entries={[
          ["sync", "Sync word"],
          ["fill", "Idle word"],
          ["address", "Address word"],
          ["text", "Message word"],
        ]}
      />
    </div>
  );
}

/** The whole transmission to scale. */
export function Timeline({ sheet }: { sheet: Worksheet }) {
  const { preamble_bits, word_bits } = facts();
  const { baud } = modeInfo(sheet.transmission.mode);
  const words = sheet.batches.flat().map(({ role }) => ({ kind: KIND_OF_PLACE[role], seconds: word_bits / baud }));
  return (
    <TimeBar parts={[{ kind: "preamble", seconds: preamble_bits / baud, text: "Preamble", lit: true }, ...words]} />
  );
}

/** How many bits of the preamble are shown before the sync word. */
const LEAD_BITS = 2;

export function Waveform({ sheet: { transmission } }: { sheet: Worksheet }) {
  const { description } = useMemo(() => sampleOf(transmission), [transmission]);
  const audio = useMemo(() => lessonAudio(transmission, false, false, RATE), [transmission]);
  const sync = firstWord(description, "sync");
  return (
    <RadioScope
      bits={description.bits}
      start={sync.air_start - LEAD_BITS}
      audio={audio}
      samplesPerBit={RATE / modeInfo(description.mode).baud}
      names={[
        { label: "Preamble", start: 0, length: LEAD_BITS },
        { label: "Sync word", start: LEAD_BITS, length: sync.bits.length },
      ]}
      titles={{ bits: "Bits", audio: "Level: 0 is high, 1 is low" }}
    />
  );
}
