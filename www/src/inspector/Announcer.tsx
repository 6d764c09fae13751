import type { WordDetail } from "#core";
import type { Scene } from "./scene";

/** Tells a screen reader what the keys have selected, and what a flip has done. */
export function Announcer({
  scene,
  detail,
  active,
}: {
  scene: Scene;
  detail: WordDetail | undefined;
  active: boolean;
}) {
  const { atlas, selected, numbers } = scene;
  const word = selected.word === undefined ? undefined : atlas.description.words[selected.word];
  let text = "";
  if (active && !scene.pointed && word && selected.bit !== undefined) {
    const field = atlas.fieldsOf(word)[selected.field ?? 0];
    const explanation = detail?.fields[selected.field ?? 0]?.explanation ?? "";
    text = `Bit ${numbers[selected.bit]} is ${atlas.digits(word.received)[selected.bit]}. The word is ${word.status}. ${field?.label}. ${explanation}`;
  }
  return (
    <p class="visually-hidden" aria-live="polite">
      {text}
    </p>
  );
}
