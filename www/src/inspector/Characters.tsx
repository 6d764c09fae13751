import { useId, useLayoutEffect, useRef } from "preact/hooks";
import type { Character } from "#core";
import { clamp, onKeys } from "../ui";
import { classes } from "./format";
import { dataNumber, hoverable, reveal, type Scene } from "./scene";

/** A page's characters, each linked to its bits. */
export function Characters({ scene, page, characters }: { scene: Scene; page: number; characters: Character[] }) {
  const { focus, selected, pointed } = scene;
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  const current = selected.page === page ? selected.character : undefined;
  const lit = ({ spans }: Character, index: number) =>
    focus.bit === undefined
      ? spans.some(({ word }) => word === focus.word)
      : focus.page === page && focus.character === index;

  const spotOf = (index: number | undefined) => {
    const span = index === undefined ? undefined : characters[clamp(index, 0, characters.length - 1)]?.spans[0];
    return span && { word: span.word, bit: span.start };
  };
  const select = (index: number | undefined) => {
    const spot = spotOf(index);
    if (spot) scene.select(spot);
  };
  const move = (rightwards: number) =>
    select(current === undefined ? 0 : current + (box.current?.matches(":dir(rtl)") ? -rightwards : rightwards));
  useLayoutEffect(() => {
    if (!pointed || !box.current?.matches(":hover")) reveal(box.current, ".lit");
  }, [focus.word, focus.bit]);

  return (
    <div
      ref={box}
      class="characters"
      dir="auto"
      role="listbox"
      tabIndex={0}
      aria-label="Characters"
      aria-orientation="horizontal"
      aria-activedescendant={current === undefined ? undefined : `${id}-${current}`}
      {...hoverable(scene, (event) => spotOf(dataNumber(event, "character")))}
      onClick={(event) => select(dataNumber(event, "character"))}
      onKeyDown={onKeys({
        ArrowLeft: () => move(-1),
        ArrowRight: () => move(1),
        Home: () => select(0),
        End: () => select(characters.length - 1),
      })}
    >
      {characters.map((character, index) => (
        // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus, and names its active option
        <span
          key={index}
          id={`${id}-${index}`}
          role="option"
          aria-selected={index === current}
          aria-label={character.text === " " ? "space" : undefined}
          // The name of a control code has no say in the direction of the text.
          dir={character.text.length > 1 ? "ltr" : undefined}
          data-character={index}
          class={classes({
            lit: lit(character, index),
            fill: character.fill,
            named: character.text.length > 1,
            lost: character.code === undefined,
          })}
        >
          {character.text}
        </span>
      ))}
    </div>
  );
}
