// How long Encode takes to show a keystroke or a flip in a full FLEX 6400/4 frame: from the event, through the codec and
// the inspector, to the end of the frame's style, layout and paint.

import { expect, test } from "../support/fixtures";

const ROUNDS = 60;
const WARM_UP = 5;
/** Two such pages fill a phase but for a word or two. */
const CHARACTERS = 119;

const pages = [..."AABBCCDD"].map((phase, number) => ({
  capcode: String(1234560 + number),
  phase,
  text: "The quick brown fox jumps over the lazy dog. ".repeat(4).slice(number, number + CHARACTERS),
}));

test("redrawing a full 6400/4 frame", async ({ page }) => {
  const [first, ...more] = pages;
  await page.setViewportSize({ width: 1920, height: 1080 });
  await page.goto(`#/encode?${new URLSearchParams({ mode: "flex6400/4", ...first, more: JSON.stringify(more) })}`);
  await expect(page.locator(".inspector-summary")).toContainText("353 words");
  await page.getByRole("checkbox", { name: "Fold idle words" }).uncheck();
  await page.evaluate(() => document.fonts.ready);

  for (const action of ["keystroke", "flip"] as const) {
    const times = await page.evaluate(
      async ({ action, rounds }) => {
        const message = document.querySelector("textarea") as HTMLTextAreaElement;
        const shown = () => document.querySelector(".words")?.textContent;
        const times = [];
        for (let round = 0; round < rounds; round++) {
          await new Promise((rested) => setTimeout(rested, 100));
          const before = shown();
          await new Promise(requestAnimationFrame);
          const start = performance.now();
          if (action === "flip") {
            document.querySelectorAll<HTMLElement>(".word-diagram button")[(round >> 1) % 32]?.click();
          } else {
            // A change at the start moves every character, and so changes every word of the page.
            message.value = round % 2 ? message.value.slice(1) : `x${message.value}`;
            message.dispatchEvent(new Event("input", { bubbles: true }));
          }
          // A task that is posted while a frame is being made runs once that frame has been painted.
          await new Promise((painted) => {
            const { port1, port2 } = new MessageChannel();
            port1.onmessage = painted;
            port2.postMessage(null);
          });
          times.push(performance.now() - start);
          if (shown() === before) throw new Error(`The ${action} was not shown in its frame`);
        }
        return times;
      },
      { action, rounds: WARM_UP + ROUNDS + 1 },
    );
    const sorted = times.slice(WARM_UP + 1).sort((a, b) => a - b);
    const at = (share: number) => sorted[Math.ceil(share * sorted.length) - 1]?.toFixed(1);
    console.log(
      `${action}: median ${at(0.5)} ms, 95 % within ${at(0.95)} ms, slowest ${at(1)} ms, of ${sorted.length}`,
    );
  }
});
