import { usePart } from "../../state/watch";
import { KIND_OF_ROLE } from "../atlas";
import type { Scene } from "../scene";
import { holds, type Line, type LineGroup, type Run } from "./lines";
import { WordLine } from "./WordLine";

interface WordGroupProps {
  scene: Scene;
  group: LineGroup;
  /** The list's own id, from which each line's is made. */
  list: string;
  /** The words in sight. Only their lines are drawn, and those of the selection and the focus. */
  sight: Run;
}

/** A POCSAG batch, or one phase of a FLEX frame. */
export function WordGroup({ scene, group, list, sight }: WordGroupProps) {
  const inSight = holds(sight, group.first) || holds(group, sight.first);
  const drawn = inSight || holds(group, scene.selected.word) || holds(group, scene.focus.word);
  return (
    // biome-ignore lint/a11y/useSemanticElements: a group of options, which no element of HTML is outside a select
    <div role="group" aria-label={group.label} class="word-group">
      <div class="word-group-head" aria-hidden="true">
        <span>{group.label}</span>
        {drawn && <GroupMap scene={scene} group={group} />}
      </div>
      <div class="word-lines" style={{ "--lines": group.lines.length }}>
        {drawn && <Lines scene={scene} group={group} list={list} sight={sight} />}
      </div>
    </div>
  );
}

/** Every word of the group as a small cell: what the folds hide of its proportions. */
function GroupMap({ scene: { atlas, focus }, group }: Pick<WordGroupProps, "scene" | "group">) {
  const cells = new Map<string, string>();
  for (let offset = 0; offset < group.count; offset++) {
    const kind = KIND_OF_ROLE[atlas.description.words[group.first + offset]?.role ?? "unknown"];
    cells.set(kind, `${cells.get(kind) ?? ""}M${offset} 1h.8v4h-.8`);
  }
  return (
    <svg
      viewBox={`0 0 ${group.count} 6`}
      preserveAspectRatio="none"
      style={{ "--count": group.count }}
      aria-hidden="true"
    >
      {[...cells].map(([kind, path]) => (
        <path key={kind} data-kind={kind} d={path} />
      ))}
      {holds(group, focus.word) && <path class="here" d={`M${focus.word - group.first} 0h.8v6h-.8`} />}
    </svg>
  );
}

function Lines({ scene, group, list, sight }: WordGroupProps) {
  const { atlas, focus, selected, pointed } = scene;
  const { words, pages } = atlas.description;
  const related = new Set(focus.page === undefined ? [] : pages[focus.page]?.words);
  // Interleaved words are on air together, so the playhead lights their whole block.
  const startOf = (index: number | undefined) => {
    const word = index === undefined ? undefined : words[index];
    return word ? atlas.blockStart(word) : Number.NaN;
  };
  const playing = usePart(() => {
    const air = scene.playing.value;
    return startOf(air === undefined ? air : atlas.placeAt(air)?.word);
  });
  const isPlaying = ({ first, count }: Line) => startOf(first) <= playing && playing <= startOf(first + count - 1);

  return (
    <>
      {group.lines.map((line, place) => {
        const held = [pointed?.word, selected.word].find((word) => holds(line, word));
        if (held === undefined && !holds(sight, line.first)) return null;
        const index = held ?? line.first;
        const word = words[index];
        return (
          word && (
            <WordLine
              key={line.first}
              id={`${list}-${index}`}
              atlas={atlas}
              line={line}
              place={place}
              lines={group.lines.length}
              index={index}
              word={word}
              flips={scene.flipped.get(index)}
              focus={focus.spans.some((span) => span.word === index) ? focus : undefined}
              selected={holds(line, selected.word)}
              related={related.has(index)}
              playing={isPlaying(line)}
            />
          )
        );
      })}
      <Arrows scene={scene} group={group} from={[...related, focus.word ?? -1]} />
    </>
  );
}

/** From an address to its vector, and from the vector to its message. */
function Arrows({ scene, group, from }: Pick<WordGroupProps, "scene" | "group"> & { from: number[] }) {
  const lineOf = (word: number) => group.lines.findIndex((line) => holds(line, word));
  return [...new Set(from)]
    .filter((word) => holds(group, word))
    .flatMap((source) => {
      const word = scene.atlas.description.words[source];
      const links = word?.links ?? [];
      // One arrow is enough for a run of words.
      return links
        .filter((target) => holds(group, target) && target > source && !links.includes(target - 1))
        .map((target) => (
          <span
            key={`${source} ${target}`}
            class="word-arrow"
            aria-hidden="true"
            data-kind={word && KIND_OF_ROLE[word.role]}
            style={{ "--from": lineOf(source), "--to": lineOf(target) }}
          />
        ));
    });
}
