import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Checkbox, clamp, onKeys, Term } from "../../ui";
import { dataNumber, flipKeys, hoverable, reveal, type Scene, touchBit } from "../scene";
import { holds, toLines } from "./lines";
import { useSight } from "./useSight";
import { WordGroup } from "./WordGroup";

/** Every codeword, de-interleaved, in its batch or block. */
export function WordsLevel({ scene }: { scene: Scene }) {
  const { atlas, selected, pointed, numbers } = scene;
  const [fold, setFold] = useState(true);
  const groups = useMemo(() => toLines(atlas.description, fold), [atlas, fold]);
  const lines = useMemo(() => groups.flatMap((group) => group.lines), [groups]);
  const id = useId();
  const list = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => reveal(list.current, "[aria-selected=true]"), [selected.word, fold]);
  useLayoutEffect(() => {
    if (pointed?.word !== undefined && !list.current?.matches(":hover")) reveal(list.current, ".lit");
  }, [pointed?.word]);
  const sight = useSight(list, groups, lines.length);

  const locate = (event: MouseEvent) => {
    const word = dataNumber(event, "word");
    const bits = (event.target as Element).closest(".bits")?.getBoundingClientRect();
    const bit = bits && clamp(Math.floor(((event.clientX - bits.left) / bits.width) * atlas.width), 0, atlas.width - 1);
    return word === undefined ? undefined : { word, bit };
  };
  // Not every browser tells a click's kind of pointer, so the press is kept.
  const press = useRef<PointerEvent>(undefined);

  const toWord = (word: number | undefined) => word !== undefined && scene.select({ word, bit: selected.bit });
  const toBit = (bit: number) => scene.select({ word: selected.word ?? 0, bit: clamp(bit, 0, atlas.width - 1) });
  const step = (by: number) => toWord(lines[lines.findIndex((line) => holds(line, selected.word)) + by]?.first);
  const current = selected.word ?? 0;

  return (
    <section class="level words-level" aria-label="Codewords">
      <header class="level-head">
        <span class="caps">
          <Term name="codeword">Codewords</Term>
        </span>
        <span class="level-note">
          {atlas.description.words.some((word) => word.air_stride > 1) ? (
            "de-interleaved"
          ) : (
            <>
              by <Term name="batch">batch</Term> and <Term name="frame">frame</Term>
            </>
          )}
        </span>
        <span class="level-aside">
          <Checkbox label="Fold idle words" checked={fold} onChange={setFold} />
        </span>
      </header>
      <div class="word ruler" aria-hidden="true">
        <span class="bits">
          {numbers.map(
            (number, bit) =>
              (bit % 4 === 0 || bit === atlas.width - 1) && (
                <b key={number} style={{ "--start": bit }}>
                  {number}
                </b>
              ),
          )}
        </span>
      </div>
      <div
        ref={list}
        class="words"
        role="listbox"
        tabIndex={0}
        aria-label="Codewords"
        aria-activedescendant={selected.word === undefined ? undefined : `${id}-${selected.word}`}
        {...hoverable(scene, locate)}
        onPointerDown={(event) => {
          press.current = event;
        }}
        onClick={(event) => {
          const spot = locate(event);
          if (spot) touchBit(scene, spot, press.current);
        }}
        onKeyDown={onKeys({
          ArrowUp: () => step(-1),
          ArrowDown: () => step(1),
          ArrowLeft: () => toBit((selected.bit ?? atlas.width) - 1),
          ArrowRight: () => toBit((selected.bit ?? -1) + 1),
          PageUp: () => toWord(groups.findLast(({ first }) => first < current)?.first),
          PageDown: () => toWord(groups.find(({ first }) => first > current)?.first),
          Home: () => toWord(lines[0]?.first),
          End: () => toWord(lines.at(-1)?.first),
          ...flipKeys(scene),
        })}
      >
        {groups.map((group) => (
          <WordGroup key={group.first} scene={scene} group={group} list={id} sight={sight} />
        ))}
      </div>
    </section>
  );
}
