// Works the page as someone does who has only a keyboard: nothing here clicks, or sets the focus or a value by script.

import { expect, type Locator } from "@playwright/test";

const MOST_KEYS = 120;

/** Presses `key()` until it gives none. */
async function pressUntilDone(control: Locator, key: () => Promise<string | undefined>) {
  for (let pressed = 0; pressed < MOST_KEYS; pressed++) {
    const next = await key();
    if (!next) return;
    await control.page().keyboard.press(next);
  }
  throw new Error(`${MOST_KEYS} keys did not get there: ${control}`);
}

/** Tabs to a control. Within a toolbar or a set of radio buttons, the arrow keys go the rest of the way. */
export async function reach(control: Locator) {
  await pressUntilDone(control, () =>
    control.evaluate((target) => {
      const focused = document.activeElement ?? document.body;
      if (focused === target) return undefined;
      const ahead = focused.compareDocumentPosition(target) & Node.DOCUMENT_POSITION_FOLLOWING;
      if (target.closest("[role=toolbar], .segmented")?.contains(focused)) return ahead ? "ArrowRight" : "ArrowLeft";
      return ahead ? "Tab" : "Shift+Tab";
    }),
  );
  await expect(control).toBeInViewport();
}

/** Presses a button, or ticks a box. */
export async function activate(control: Locator) {
  await reach(control);
  await control.page().keyboard.press("Space");
}

/** Replaces a field's text. */
export async function type(field: Locator, text: string) {
  await reach(field);
  await field.page().keyboard.press("ControlOrMeta+A");
  await field.page().keyboard.type(text);
}

export async function slide(slider: Locator, to: number) {
  await reach(slider);
  await pressUntilDone(slider, async () => {
    const value = Number(await slider.inputValue());
    return value === to ? undefined : value < to ? "ArrowRight" : "ArrowLeft";
  });
}
