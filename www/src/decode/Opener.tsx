import { useEffect, useState } from "preact/hooks";
import type { Example } from "#receiver";
import { Button, errorText, Icon, Notice, sentence } from "../ui";
import { addExample, addFiles } from "./queue";

const EXAMPLES: Record<Example, { title: string; about: string }> = {
  scanner: { title: "Scanner audio", about: "POCSAG text, digits and a tone, from an earphone jack." },
  group: { title: "FLEX group call", about: "One message for three pagers, then a frame in four levels." },
  band: { title: "A whole band", about: "IQ with four carriers at once, one of them 26 dB under its neighbour." },
  weak: { title: "Weak signal", about: "So much noise that bits arrive wrong and have to be put right." },
  mistakes: { title: "Broken encoder", about: "Five classic mistakes of home-made senders, each one named." },
};

/** Takes files dropped anywhere on the page, and says whether some are being held over it. */
export function useDrop() {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragenter" | "dragover" | "dragleave" | "drop", react?: (files: FileList) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        react?.(event.dataTransfer.files);
      };
      addEventListener(type, listener, listening);
    };
    on("dragenter", () => setDepth((depth) => depth + 1));
    on("dragover");
    on("dragleave", () => setDepth((depth) => Math.max(0, depth - 1)));
    on("drop", (files) => {
      setDepth(0);
      void addFiles([...files]);
    });
    return () => listening.abort();
  }, []);
  return depth > 0;
}

/** Where recordings come in. It shrinks to a strip once there are some. */
export function Opener({ compact }: { compact: boolean }) {
  const held = useDrop();
  const [making, setMaking] = useState<Example>();
  const [failure, setFailure] = useState<string>();

  const take = (input: HTMLInputElement) => {
    void addFiles([...(input.files ?? [])]);
    // Otherwise choosing the same file again would be no change.
    input.value = "";
  };
  const tryExample = (example: Example) => {
    setMaking(example);
    setFailure(undefined);
    addExample(example)
      .catch((error: unknown) => setFailure(sentence(errorText(error))))
      .finally(() => setMaking(undefined));
  };

  return (
    <div class="opener" data-compact={compact || undefined}>
      <div class="dropzone" data-held={held || undefined}>
        <label class="button primary">
          <Icon name="upload" />
          Choose files
          <input type="file" multiple class="visually-hidden" onChange={(event) => take(event.currentTarget)} />
        </label>
        <p class="dropzone-lead">{held ? "Let go to decode" : "or drop them anywhere"}</p>
        <dl class="dropzone-forms">
          <dt class="caps">Audio</dt>
          <dd>WAV, FLAC, MP3, M4A, Ogg, Opus, AIFF, raw</dd>
          <dt class="caps">IQ</dt>
          <dd>cu8, cs8, cs16, cf32, WAV, SigMF</dd>
        </dl>
      </div>
      <section class="examples" aria-labelledby="examples-title">
        <h2 id="examples-title" class="caps">
          {compact ? "Simulated" : "No recording at hand? Try a simulated one"}
        </h2>
        {(Object.keys(EXAMPLES) as Example[]).map((example) => (
          <Button key={example} small={compact} aria-busy={making === example} onClick={() => tryExample(example)}>
            <span class="example-title">{EXAMPLES[example].title}</span>
            <span class="example-about">{EXAMPLES[example].about}</span>
          </Button>
        ))}
      </section>
      {held && <div class="drop-frame" />}
      {failure && (
        <Notice tone="error" title="The example could not be made">
          {failure}
        </Notice>
      )}
    </div>
  );
}
