import { signal } from "@preact/signals";
import type { Description, Page, PageDescription } from "#core";
import { Badge, Button, Checkbox, clamp, count, kindText, Lcd, Term, useWidth } from "../ui";
import { Characters } from "./Characters";
import type { Scene } from "./scene";

/** What the inspector's user knows of one of the pages. */
export type KnownPage = Pick<Page, "capcode" | "text"> & Partial<Pick<Page, "members" | "damaged">>;

/** The width of a character on the display, with some room for lines that break early. */
const CHARACTER_PX = 12.5;
const MOST_LINES = 4;

/** No pager shows what fills the last word. */
const showsFill = signal(false);

/** The page as its pager would show it, each character linked to its bits. */
export function PageLevel({ scene, known }: { scene: Scene; known: KnownPage | undefined }) {
  const { pages } = scene.atlas.description;
  const { focus, selected } = scene;
  const index = focus.page ?? selected.page ?? nearestPage(pages, selected.word ?? 0);
  const shown = pages[index];
  const lacksMembers = ({ page }: PageDescription) =>
    page.capcode === known?.capcode && page.members.length < (known?.members?.length ?? 0);
  const members = (shown && (lacksMembers(shown) ? known?.members : shown.page.members)) ?? [];
  // The words do not tell all: the receiver also knows of lost samples, missed frames and guesses.
  const isDamaged = ({ page }: PageDescription) =>
    page.damaged || (known?.damaged === true && page.capcode === known.capcode && page.text === known.text);
  const isPartial = (page: PageDescription) => isFragment(scene.atlas.description, page);
  const turn = (step: number) => {
    const word = pages[(index + step + pages.length) % pages.length]?.words[0];
    if (word !== undefined) scene.select({ word });
  };

  // The display is as tall as the longest page needs, so that nothing moves as the pointer passes from page to page.
  const [box, width] = useWidth<HTMLDivElement>();
  const longest = pages.reduce(
    (most, { characters, page }) => Math.max(most, characters.length || page.text.length),
    0,
  );
  const isOnFill = shown?.characters[selected.page === index ? (selected.character ?? -1) : -1]?.fill;
  const characters = shown?.characters.filter(({ fill }) => !fill || showsFill.value || isOnFill) ?? [];
  const lines = width > 0 ? clamp(Math.ceil((longest * CHARACTER_PX) / width), 1, MOST_LINES) : 1;

  return (
    <section class="level page-level" aria-label="Decoded page">
      <header class="level-head">
        <span class="caps">{pages.length > 1 ? `Page ${index + 1} of ${pages.length}` : "Page"}</span>
        {pages.length > 1 && (
          <span>
            <Button small variant="quiet" icon="left" aria-label="Previous page" onClick={() => turn(-1)} />
            <Button small variant="quiet" icon="right" aria-label="Next page" onClick={() => turn(1)} />
          </span>
        )}
        <span class="level-aside">
          {pages.some(({ characters }) => characters.at(-1)?.fill) && (
            <Checkbox label="Show fill" checked={showsFill.value} onChange={(on) => (showsFill.value = on)} />
          )}
          {shown && <Condition page={{ ...shown.page, damaged: isDamaged(shown) }} partial={isPartial(shown)} />}
        </span>
      </header>
      <div ref={box} style={{ "--lines": lines }}>
        <Lcd caption={shown ? <Caption page={shown.page} members={members} /> : "No page"}>
          {characters.length > 0 ? (
            <Characters scene={scene} page={index} characters={characters} />
          ) : (
            <div class="characters plain">{shown ? shown.page.text || "Beep" : "The pager stays silent."}</div>
          )}
        </Lcd>
      </div>
      {showsFill.value && <FillNote pages={pages} />}
      {/* A received FLEX transmission is one frame. These do not follow the pointer, so that nothing moves under it. */}
      {pages.some(isPartial) && (
        <p class="page-remark">A fragment is part of a longer page, whose other parts are not among these words.</p>
      )}
      {pages.some(lacksMembers) && (
        <p class="page-remark">The group’s members were given its address, {known?.capcode}, in an earlier frame.</p>
      )}
    </section>
  );
}

/** Says what the named boxes after a text are. */
function FillNote({ pages }: { pages: PageDescription[] }) {
  const name = pages
    .flatMap(({ characters }) => characters.at(-1) ?? [])
    .find(({ fill, text }) => fill && text.length > 1)?.text;
  if (!name) return null;
  return (
    <p class="page-remark">
      <Term name={name === "NUL" ? "nul" : "etx"}>{name}</Term> only fills the last word.
    </p>
  );
}

/** Whether fragments are missing from a page whose own words are all sound. */
function isFragment({ words }: Description, { page, words: own }: PageDescription) {
  const isSound = (word: number) => words[word]?.status === "clean" || words[word]?.status === "corrected";
  return page.notes.some(({ finding }) => finding === "lost-fragment") && own.every(isSound);
}

/** For a word that belongs to no page: the next page, or else the last. */
function nearestPage(pages: PageDescription[], word: number) {
  const next = pages.findIndex(({ words }) => (words.at(-1) ?? 0) >= word);
  return next < 0 ? pages.length - 1 : next;
}

function Caption({ page, members }: { page: Page; members: number[] }) {
  const to = page.capcode === undefined ? "Address lost" : `Capcode ${page.capcode}`;
  return (
    <>
      <span>{members.length > 0 ? `Group of ${members.length}: ${members.join(", ")}` : to}</span>
      <span>{kindText(page)}</span>
    </>
  );
}

function Condition({ page, partial }: { page: Page; partial: boolean }) {
  return (
    <>
      {page.corrected_bits > 0 && <Badge tone="warning">{count(page.corrected_bits, "bit")} corrected</Badge>}
      {partial ? (
        <Badge tone="info">Fragment</Badge>
      ) : page.damaged ? (
        <Badge tone="error">
          <Term name="whole">Damaged</Term>
        </Badge>
      ) : (
        <Badge tone="success">
          <Term name="whole">Intact</Term>
        </Badge>
      )}
    </>
  );
}
