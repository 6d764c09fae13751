import type { FieldKind } from "#core";
import { Segmented, Term } from "../ui";
import type { TermName } from "../ui/glossary/entries";
import { bitNumbers, type Numbering, numbering } from "./numbering";
import type { Scene } from "./scene";

const NAMES: Record<FieldKind, string> = {
  preamble: "Preamble",
  sync: "Sync",
  control: "Control",
  address: "Address",
  function: "Function",
  pointer: "Pointer",
  text: "Content",
  checksum: "Checksum",
  check: "BCH",
  parity: "Parity",
  fill: "Idle or fill",
  unknown: "Unknown",
};

const TERMS: Partial<Record<FieldKind, TermName>> = {
  preamble: "preamble",
  sync: "sync",
  address: "capcode",
  function: "function",
  check: "bch",
  parity: "parity",
  fill: "idle",
};

/** The colours and marks that this transmission uses, and the way in which its bits are numbered. */
export function Legend({ scene: { atlas, flipped } }: { scene: Scene }) {
  const { layouts, sections, words } = atlas.description;
  const used = new Set<string>([...layouts.flat(), ...sections].map(({ kind }) => kind));
  const option = (value: Numbering) => {
    const numbers = bitNumbers(atlas.description, value);
    return { value, label: `${numbers[0]} to ${numbers.at(-1)}` };
  };
  return (
    <div class="inspector-legend">
      <ul aria-label="Legend">
        {Object.entries(NAMES)
          .filter(([kind]) => used.has(kind))
          .map(([kind, name]) => {
            const term = TERMS[kind as FieldKind];
            return (
              <li key={kind} data-kind={kind}>
                {term ? <Term name={term}>{name}</Term> : name}
              </li>
            );
          })}
        {flipped.size > 0 && <li data-mark="flipped">Flipped by you</li>}
        {words.some(({ received, corrected = received }) => corrected !== received) && (
          <li data-mark="repaired">Corrected</li>
        )}
        {words.some(({ certainty }) => certainty) && <li data-mark="doubt">Doubt: taller is less sure</li>}
      </ul>
      <p class="for-pointer">
        Keys: the arrows and <kbd>Space</kbd>
      </p>
      <Segmented
        small
        label="Bit numbers"
        value={numbering.value}
        options={[option("standard"), option("weight")]}
        onChange={numbering.set}
      />
    </div>
  );
}
