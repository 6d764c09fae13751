import type { Example } from "#receiver";
import { FileButton, useDrop } from "../../recordings/intake";
import { items } from "../../recordings/state";
import { usePart } from "../../state/watch";
import { Button, CopyLink, Notice, Term } from "../../ui";
import { useExample } from "./useExample";

const EXAMPLES: Record<Example, { title: string; about: string }> = {
  scanner: { title: "Scanner audio", about: "POCSAG text, digits and a tone, from an earphone jack." },
  group: { title: "FLEX group call", about: "One message for three pagers, then a frame in four levels." },
  band: { title: "A whole band", about: "IQ with four carriers at once, one of them 26 dB under its neighbour." },
  weak: { title: "Weak signal", about: "So much noise that bits arrive wrong and have to be corrected." },
  mistakes: { title: "Broken encoder", about: "Five classic mistakes of home-made senders, each one named." },
};

/** Where recordings come in. It shrinks to a strip once there are some. */
export function Opener({ compact }: { compact: boolean }) {
  const held = useDrop();
  const hasOwn = usePart(() => items.value.some(({ isExample }) => !isExample));
  const { linked, making, failure, open } = useExample(Object.keys(EXAMPLES) as Example[]);

  return (
    <div class="opener" data-compact={compact || undefined}>
      <div class="dropzone" data-held={held || undefined}>
        <FileButton>Choose files</FileButton>
        <p class="dropzone-lead">{held ? "Let go to decode" : "or drop them anywhere"}</p>
        <dl class="dropzone-forms">
          <dt class="caps">Audio</dt>
          <dd>WAV, FLAC, MP3, M4A, Ogg, Opus, AIFF, raw</dd>
          <dt class="caps">Video</dt>
          <dd>The sound of MP4, MOV and WebM</dd>
          <dt class="caps">
            <Term name="iq">IQ</Term>
          </dt>
          <dd>
            cu8, cs8, cs16, cf32, WAV, <Term name="sigmf">SigMF</Term>, sdriq, C16, Flipper sub
          </dd>
        </dl>
      </div>
      {!hasOwn && (
        <section class="examples" aria-labelledby="examples-title">
          <h2 id="examples-title" class="caps">
            {compact ? "Simulated" : "No recording at hand? Try a simulated one"}
          </h2>
          {(Object.keys(EXAMPLES) as Example[]).map((example) => (
            <Button key={example} small={compact} aria-busy={making === example} onClick={() => open(example)}>
              <span class="example-title">{EXAMPLES[example].title}</span>
              <span class="example-about">{EXAMPLES[example].about}</span>
            </Button>
          ))}
        </section>
      )}
      {linked && compact && <CopyLink label="Link to example" />}
      {held && <div class="drop-frame" />}
      {failure && (
        <Notice tone="error" title="The example could not be made">
          {failure}
        </Notice>
      )}
    </div>
  );
}
