import { signal } from "@preact/signals";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { FieldDetail, WordDetail, WordRole, WordSummary } from "#core";
import { Badge, Button, count, Disclosure, Term } from "../../ui";
import { KIND_OF_ROLE } from "../atlas";
import { CERTAIN, classes, duration, STATUS } from "../format";
import { dataNumber, hoverable, type Scene } from "../scene";
import { WordDiagram } from "./WordDiagram";

/** It stays as it is from one word to the next. */
const showsFields = signal(false);

interface DetailLevelProps {
  scene: Scene;
  /** The word in focus, if the focus is on a word. */
  detail: WordDetail | undefined;
}

/** What is in focus, explained. */
export function DetailLevel({ scene, detail }: DetailLevelProps) {
  const { word: index } = scene.focus;
  const word = index === undefined ? undefined : scene.atlas.description.words[index];

  // While the pointer roams this may grow but not shrink, or the page would scroll away under the pointer.
  const element = useRef<HTMLElement>(null);
  const roaming = scene.pointed !== undefined;
  const height = useRef(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      height.current = entry?.borderBoxSize[0]?.blockSize ?? 0;
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  return (
    <section
      ref={element}
      class="level detail-level"
      aria-label="Selected word"
      style={{ minHeight: roaming ? `${height.current}px` : undefined }}
    >
      {detail && word && index !== undefined ? (
        <Word scene={scene} index={index} word={word} detail={detail} />
      ) : (
        <AirSection scene={scene} />
      )}
    </section>
  );
}

function AirSection({ scene: { atlas, focus, timed } }: { scene: Scene }) {
  const section = atlas.sectionAt(focus.air);
  if (!section) return <p class="muted">This transmission holds nothing.</p>;
  return (
    <div class="detail">
      <header class="detail-head">
        <strong>{section.label}</strong>
        <span class="level-note">
          {count(section.length, "bit")}
          {timed && ` at ${section.baud} baud, from ${duration(section.time)}`}
        </span>
      </header>
      <p class="detail-prose">{section.explanation}</p>
    </div>
  );
}

function Word({ scene, index, word, detail }: { scene: Scene; index: number; word: WordSummary; detail: WordDetail }) {
  const { words } = scene.atlas.description;
  const step = (by: number) => scene.select({ word: (index + by + words.length) % words.length });
  return (
    <div class="detail">
      <header class="detail-head">
        <strong>{detail.title}</strong>
        <code>{word.hex}</code>
        {words.length > 1 && (
          <span class="level-aside">
            <Button small variant="quiet" icon="left" aria-label="Previous word" onClick={() => step(-1)} />
            <Button small variant="quiet" icon="right" aria-label="Next word" onClick={() => step(1)} />
          </span>
        )}
      </header>
      <WordDiagram scene={scene} index={index} word={word} fields={detail.fields} />
      {scene.atlas.description.mode.startsWith("flex") && (
        <p class="field-hint">FLEX sends a word’s lowest bit first, so its hex runs the other way from these bits.</p>
      )}
      <Notes scene={scene} word={word} fields={detail.fields} />
      <Check word={word} detail={detail} />
      <p class="detail-prose">{detail.explanation}</p>
      <Disclosure
        summary="Fields and linked words"
        open={showsFields.value}
        onToggle={(open) => (showsFields.value = open)}
      >
        <div class="detail">
          <Fields scene={scene} index={index} fields={detail.fields} />
          <Links scene={scene} index={index} word={word} />
        </div>
      </Disclosure>
    </div>
  );
}

/** What each kind of word is for, to someone who has never met one. */
const IN_PLAIN_WORDS: Record<WordRole, string> = {
  sync: "These bits are always the same. They tell a pager where to start counting.",
  idle: "These bits are always the same, and mean “nothing here”.",
  info: "These bits tell every pager how the rest is laid out.",
  address: "These bits say whom the page is for. The pager with this number beeps, and all others stay silent.",
  vector: "These bits tell the pager that was called where to find its message.",
  message: "These bits carry a piece of the message.",
  unknown: "These bits are too damaged to tell what they were for.",
};

/** The chosen field explained, or else the word. The notes lie on top of each other, so that nothing below moves. */
function Notes({ scene: { focus }, word, fields }: { scene: Scene; word: WordSummary; fields: FieldDetail[] }) {
  const sure = focus.bit === undefined ? undefined : word.certainty?.[focus.bit];
  return (
    <div class="field-notes">
      <p data-kind={KIND_OF_ROLE[word.role]} class={classes({ "field-note": true, shown: focus.field === undefined })}>
        {IN_PLAIN_WORDS[word.role]}
      </p>
      {fields.map(({ field, explanation }, place) => (
        <p
          key={field.start}
          data-kind={field.kind}
          class={classes({ "field-note": true, shown: place === focus.field })}
        >
          <strong>{field.label}.</strong> {explanation}
          {sure !== undefined &&
            place === focus.field &&
            ` The receiver’s certainty of this bit: ${sure} of ${CERTAIN}.`}
        </p>
      ))}
    </div>
  );
}

/** What error correction made of the word. It stays folded while there is nothing to tell. */
function Check({ word, detail }: { word: WordSummary; detail: WordDetail }) {
  const [wanted, setWanted] = useState(false);
  const { tone, label } = STATUS[word.status];
  const clean = word.status === "clean";
  const summary = (
    <>
      Error check <Badge tone={tone}>{label}</Badge>
    </>
  );
  return (
    <Disclosure summary={summary} open={wanted || !clean} onToggle={(open) => clean && setWanted(open)}>
      <div class="detail-check" data-tone={tone} data-status={word.status}>
        <p class="cluster">
          <span>
            <Term name="syndrome">Syndrome</Term> <code class="syndrome">{detail.syndrome}</code>
          </span>
          {detail.corrected_hex && detail.corrected_hex !== word.hex && (
            <span>
              Put right: <code>{detail.corrected_hex}</code>
            </span>
          )}
        </p>
        <p class="verdict">{detail.verdict}</p>
      </div>
    </Disclosure>
  );
}

function Fields({ scene, index, fields }: { scene: Scene; index: number; fields: FieldDetail[] }) {
  const { focus, numbers } = scene;
  const locate = (event: Event) => ({ word: index, bit: dataNumber(event, "bit") });
  return (
    <div class="field-list" {...hoverable(scene, locate)}>
      {fields.map(({ field: { kind, label, start, length }, bits, value }, place) => (
        <button
          key={start}
          type="button"
          data-kind={kind}
          data-bit={start}
          aria-current={place === focus.field}
          onFocus={(event) => event.currentTarget.matches(":focus-visible") && scene.select(locate(event))}
          onClick={(event) => scene.select(locate(event))}
        >
          <span class="field-range">
            {length > 1 ? `${numbers[start]}–${numbers[start + length - 1]}` : numbers[start]}
          </span>
          <span class="field-title">{label}</span>
          <code>{bits}</code>
          <span class="field-value">{value}</span>
        </button>
      ))}
    </div>
  );
}

/** The words that lead to this one, and those that it leads to. */
function Links({ scene, index, word }: { scene: Scene; index: number; word: WordSummary }) {
  const { words } = scene.atlas.description;
  const sources = words.flatMap(({ links }, source) => (links.includes(index) ? [source] : []));
  const link = (target: number, icon: "left" | "right") => (
    <Button key={target} small variant="quiet" icon={icon} onClick={() => scene.select({ word: target })}>
      {words[target]?.label}
    </Button>
  );
  if (sources.length + word.links.length === 0) return null;
  return (
    <p class="detail-links">
      <span class="caps">Linked</span>
      {sources.map((source) => link(source, "left"))}
      {word.links.slice(0, 1).map((target) => link(target, "right"))}
    </p>
  );
}
