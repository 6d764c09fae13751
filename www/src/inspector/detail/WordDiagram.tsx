import { useLayoutEffect } from "preact/hooks";
import type { FieldDetail, WordSummary } from "#core";
import { clamp, onKeys, range, useWidth } from "../../ui";
import { covers } from "../atlas";
import { CERTAIN, classes, visible } from "../format";
import { placeNames } from "../names";
import { dataNumber, hoverable, type Scene } from "../scene";

/** Narrower bits than this go in two rows. */
const LEAST_CELL_PX = 15;
/** A letter of a field's name is about this wide. */
const LETTER_PX = 6;

interface WordDiagramProps {
  scene: Scene;
  index: number;
  word: WordSummary;
  fields: FieldDetail[];
}

/** One word, large, as a standard would draw it: numbered bits over named fields. Each bit is a key that flips it. */
export function WordDiagram({ scene, index, word, fields }: WordDiagramProps) {
  const { atlas, focus, selected, numbers } = scene;
  const [box, width] = useWidth<HTMLDivElement>();
  const perRow = width > 0 && width / atlas.width < LEAST_CELL_PX ? atlas.width / 2 : atlas.width;
  const digits = atlas.digits(word.received);
  const repairs = atlas.repairs(word);
  const current = (selected.word === index ? selected.bit : undefined) ?? 0;
  const isLit = (bit: number) =>
    focus.bit !== undefined && focus.spans.some((span) => span.word === index && covers(span, bit));

  useLayoutEffect(() => {
    if (box.current?.contains(document.activeElement))
      box.current.querySelector<HTMLElement>("[tabindex='0']")?.focus();
  }, [current]);
  const go = (bit: number) => scene.select({ word: index, bit: clamp(bit, 0, atlas.width - 1) });
  /** Each row of bits takes two rows of the grid: the bits, then their fields' names. */
  const area = (start: number, length: number, row: 1 | 2) => ({
    gridArea: `${2 * Math.floor(start / perRow) + row} / ${(start % perRow) + 1} / auto / span ${length}`,
  });
  const pieces = fields.flatMap(({ field: { start, length, kind, label } }) => {
    const character = atlas.characterAt({ word: index, bit: start });
    const name = character ? visible(character) : label;
    return splitAtRows(start, length, perRow).map(([start, length]) => ({ start, length, kind, character, name }));
  });

  return (
    <div
      ref={box}
      class={classes({ "word-diagram": true, dense: width / perRow < 21 })}
      role="toolbar"
      aria-label="The word’s bits: press one to flip it"
      style={{ "--columns": perRow }}
      {...hoverable(scene, (event) => ({ word: index, bit: dataNumber(event, "bit") }))}
      onKeyDown={onKeys({
        ArrowLeft: () => go(current - 1),
        ArrowRight: () => go(current + 1),
        Home: () => go(0),
        End: () => go(atlas.width),
      })}
    >
      {[...digits].map((digit, bit) => {
        const field = fields.find((candidate) => covers(candidate.field, bit))?.field;
        const flipped = scene.flipped.get(index)?.includes(bit) ?? false;
        const repaired = repairs.includes(bit);
        const sure = word.certainty?.[bit];
        return (
          <button
            key={bit}
            type="button"
            tabIndex={bit === current ? 0 : -1}
            aria-label={`Bit ${numbers[bit]}, ${field?.label}: ${digit}${repaired ? ", corrected" : ""}`}
            aria-pressed={flipped}
            data-bit={bit}
            data-number={numbers[bit]}
            data-kind={field?.kind}
            class={classes({
              bit: true,
              opens: bit === field?.start,
              lit: isLit(bit),
              cursor: bit === focus.bit,
              flipped,
              repaired,
            })}
            style={{ ...area(bit, 1, 1), "--doubt": sure === undefined ? 0 : 1 - sure / CERTAIN }}
            onFocus={(event) => event.currentTarget.matches(":focus-visible") && go(bit)}
            onClick={() => scene.flip({ word: index, bit })}
          >
            <span>{digit}</span>
          </button>
        );
      })}
      {range(atlas.width / perRow).flatMap((row) => {
        const own = pieces.filter(({ start }) => Math.floor(start / perRow) === row);
        const spans = own.map(({ start, length, name }) => {
          const left = ((start % perRow) * width) / perRow;
          return { left, right: left + (length * width) / perRow, width: name.length * LETTER_PX };
        });
        const middles = placeNames(spans, width);
        return own.map(({ start, length, kind, character, name }, place) => (
          <span
            key={`field ${start}`}
            class={classes({ "field-name": true, character })}
            aria-hidden="true"
            data-kind={kind}
            data-bit={start}
            style={area(start, length, 2)}
          >
            {middles[place] !== undefined && (
              <span style={{ left: percentOf(spans[place], middles[place]) }}>{name}</span>
            )}
          </span>
        ));
      })}
    </div>
  );
}

function splitAtRows(start: number, length: number, perRow: number): [number, number][] {
  const room = perRow - (start % perRow);
  return length <= room ? [[start, length]] : [[start, room], ...splitAtRows(start + room, length - room, perRow)];
}

/** A place as a share of its field, which holds on paper too, where the width is another. */
function percentOf(span: { left: number; right: number } | undefined, place: number) {
  return span && `${(100 * (place - span.left)) / (span.right - span.left)}%`;
}
