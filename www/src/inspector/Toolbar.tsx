import { Button, CopyLink, count, type Link, Segmented } from "../ui";
import { modeInfo } from "../wasm/modes";
import { duration } from "./format";
import { linkTo, type Shared } from "./link";
import { bitNumbers, type Numbering, numbering } from "./numbering";
import type { Scene } from "./scene";

interface ToolbarProps {
  scene: Scene;
  /** Whether any level shows the numbers of bits. */
  numbered: boolean;
  flips: number;
  onRestore: () => void;
  /** Whether the address restores what is shown. */
  inUrl: boolean;
  /** What a link would hold, where the address does not. */
  shared: Shared | undefined;
}

const linkOf = (shared: Shared): Link => ({
  make: () => linkTo(shared),
  label: "Link to this transmission",
  about: "It holds this whole transmission: whoever gets it can read every page in it.",
});

export function Toolbar({ scene, numbered, flips, onRestore, inUrl, shared }: ToolbarProps) {
  const { description } = scene.atlas;
  const { label, protocol } = modeInfo(description.mode);

  const option = (value: Numbering) => {
    const numbers = bitNumbers(description, value);
    return { value, label: `${numbers[0]} to ${numbers.at(-1)}` };
  };

  return (
    <div class="inspector-toolbar">
      <p class="inspector-summary">
        {description.words.length > 1 ? (
          <>
            <strong>{scene.timed ? label : protocol.toUpperCase()}</strong>
            {scene.timed && <span>{duration(description.seconds)}</span>}
            <span>{count(description.words.length, "word")}</span>
          </>
        ) : (
          <strong>One {protocol.toUpperCase()} word</strong>
        )}
      </p>
      <Button small icon="undo" disabled={flips === 0} onClick={onRestore}>
        {flips === 0 ? "Undo flips" : `Undo ${count(flips, "flip")}`}
      </Button>
      {shared ? <CopyLink link={linkOf(shared)} subject={shared.transmission} /> : inUrl && <CopyLink />}
      {numbered && (
        <Segmented
          small
          label="Bit numbers"
          value={numbering.get()}
          options={[option("standard"), option("weight")]}
          onChange={numbering.set}
        />
      )}
    </div>
  );
}
