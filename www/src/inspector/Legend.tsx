import type { FieldKind } from "#core";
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

/** The colours and marks that this transmission uses, and how to work it. */
export function Legend({ scene: { atlas, flipped } }: { scene: Scene }) {
  const { layouts, sections, words } = atlas.description;
  const used = new Set<string>([...layouts.flat(), ...sections].map(({ kind }) => kind));
  return (
    <div class="inspector-legend">
      <ul aria-label="Legend">
        {Object.entries(NAMES)
          .filter(([kind]) => used.has(kind))
          .map(([kind, name]) => (
            <li key={kind} data-kind={kind}>
              {name}
            </li>
          ))}
        {flipped.size > 0 && <li data-mark="flipped">Flipped by you</li>}
        {words.some(({ received, corrected = received }) => corrected !== received) && (
          <li data-mark="repaired">Corrected</li>
        )}
        {words.some(({ certainty }) => certainty) && <li data-mark="doubt">Doubt: taller is less sure</li>}
      </ul>
      <p>
        <span class="for-pointer">
          Point to explain, click a bit to flip it. Or use the arrow keys and <kbd>Space</kbd>.
        </span>
        <span class="for-touch">Tap to explain. Tap the selected bit again to flip it.</span>
      </p>
    </div>
  );
}
