import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Transmission } from "#core";
import { Button, CopyLink, count, type Link, Term } from "../ui";
import { Later } from "../wasm/Later";
import { modeInfo } from "../wasm/modes";
import { duration } from "./format";
import { linkToShared, type Shared } from "./link";
import type { Scene } from "./scene";

interface ToolbarProps {
  scene: Scene;
  /** With its flips. */
  transmission: Transmission;
  flips: number;
  onRestore: () => void;
  /** Whether the address restores what is shown. */
  inUrl: boolean;
  /** What a link would hold, where the address does not. */
  shared: Shared | undefined;
  children?: ComponentChildren;
}

const linkOf = (shared: Shared): Link => ({
  make: () => linkToShared(shared),
  label: "Link to this transmission",
  about: "It holds this whole transmission: whoever gets it can read every page in it.",
});

export function Toolbar({ scene, transmission, flips, onRestore, inUrl, shared, children }: ToolbarProps) {
  const { description } = scene.atlas;
  const { label, protocol } = modeInfo(description.mode);
  const [exporting, setExporting] = useState(false);

  return (
    <div class="inspector-toolbar">
      <p class="inspector-summary">
        {description.words.length > 1 ? (
          <>
            <strong>
              <Term name={protocol}>{scene.timed ? label : protocol.toUpperCase()}</Term>
            </strong>
            {/* Beside a form, the length stands by the button that sends. */}
            {scene.timed && !inUrl && <span>{duration(description.seconds)}</span>}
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
      {children}
      {flips > 0 && (
        <Button
          small
          icon="undo"
          onClick={({ currentTarget }) => {
            // The button goes away, and the focus must not go with it.
            (currentTarget.nextElementSibling as HTMLElement).focus();
            onRestore();
          }}
        >
          <span class="undo-label">Undo {count(flips, "flip")}</span>
        </Button>
      )}
      <Button
        small
        icon="download"
        title="Words and pictures"
        aria-expanded={exporting}
        onClick={() => setExporting(!exporting)}
      >
        <span class="export-label">Words and pictures</span>
      </Button>
      {exporting && (
        <Later load={async () => (await import("./export/Export")).load()}>
          {(Export) => <Export scene={scene} transmission={transmission} />}
        </Later>
      )}
      {shared ? <CopyLink link={linkOf(shared)} subject={shared.transmission} /> : inUrl && <CopyLink />}
    </div>
  );
}
