import { useEffect, useState } from "preact/hooks";
import { Button, count, errorText, Notice, Segmented, TextField } from "../ui";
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
  /** What a link would hold, where one is on offer. */
  shared: Shared | undefined;
}

export function Toolbar({ scene, numbered, flips, onRestore, shared }: ToolbarProps) {
  const { description } = scene.atlas;
  const { label, protocol } = modeInfo(description.mode);
  const [link, setLink] = useState<{ url: string; copied: boolean } | { failure: string }>();
  useEffect(() => setLink(undefined), [shared?.transmission]);

  const option = (value: Numbering) => {
    const numbers = bitNumbers(description, value);
    return { value, label: `${numbers[0]} to ${numbers.at(-1)}` };
  };
  const copyLink = async (content: Shared) => {
    try {
      const url = await linkTo(content);
      // There is no clipboard on an insecure origin, and the browser may refuse it: the link is then copied by hand.
      const copied = await navigator.clipboard?.writeText(url).then(
        () => true,
        () => false,
      );
      setLink({ url, copied });
    } catch (error) {
      setLink({ failure: errorText(error) });
    }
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
      {shared && (
        <Button small icon="link" onClick={() => copyLink(shared)}>
          Copy link
        </Button>
      )}
      {numbered && (
        <Segmented
          small
          label="Bit numbers"
          value={numbering.get()}
          options={[option("standard"), option("weight")]}
          onChange={numbering.set}
        />
      )}
      {link && "failure" in link && (
        <Notice tone="error" title="No link could be made">
          {link.failure}
        </Notice>
      )}
      {link && "url" in link && (
        <Notice title={link.copied ? "The link is copied" : "Copy the link from here"}>
          <p>It holds this whole transmission: whoever gets it can read every page in it.</p>
          <TextField
            mono
            hideLabel
            label="Link to this transmission"
            value={link.url}
            onInput={() => setLink({ ...link })}
          />
        </Notice>
      )}
    </div>
  );
}
