import { Button, CopyLink, count, type Link, Term } from "../ui";
import { modeInfo } from "../wasm/modes";
import { duration } from "./format";
import { linkTo, type Shared } from "./link";
import type { Scene } from "./scene";

interface ToolbarProps {
  scene: Scene;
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

export function Toolbar({ scene, flips, onRestore, inUrl, shared }: ToolbarProps) {
  const { description } = scene.atlas;
  const { label, protocol } = modeInfo(description.mode);

  return (
    <div class="inspector-toolbar">
      <p class="inspector-summary">
        {description.words.length > 1 ? (
          <>
            <strong>
              <Term name={protocol}>{scene.timed ? label : protocol.toUpperCase()}</Term>
            </strong>
            {scene.timed && <span>{duration(description.seconds)}</span>}
            <span>{count(description.words.length, "word")}</span>
          </>
        ) : (
          <strong>One {protocol.toUpperCase()} word</strong>
        )}
      </p>
      <p class="inspector-hint">
        <span class="for-pointer">Point at a bit to have it explained. Click to flip it.</span>
        <span class="for-touch">Tap a bit to have it explained. Tap it again to flip it.</span>
      </p>
      <Button small icon="undo" disabled={flips === 0} onClick={onRestore}>
        <span class="undo-label">{flips === 0 ? "Undo flips" : `Undo ${count(flips, "flip")}`}</span>
      </Button>
      {shared ? <CopyLink link={linkOf(shared)} subject={shared.transmission} /> : inUrl && <CopyLink />}
    </div>
  );
}
