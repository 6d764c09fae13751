import { useEffect, useRef, useState } from "preact/hooks";
import { type Composition, listLimits, type NetworkForm, type PageForm } from "#core";
import { route } from "../../state/route";
import { Button, Icon, KIND_NAMES } from "../../ui";
import { isExample, readForm, setPages } from "./form";
import { ListImport } from "./ListImport";
import { formatSeconds } from "./Transport";

interface QueueProps {
  network: NetworkForm;
  pages: PageForm[];
  composition: Composition;
  /** The page that the form shows. */
  index: number;
  onChoose: (index: number) => void;
  /** A copy of the shown page has been added, to be typed over. */
  onAdded: () => void;
}

/** The pages that go out together. With only one there is no list, just the ways to add more. */
export function Queue({ network, pages, composition, index, onChoose, onAdded }: QueueProps) {
  const [importing, setImporting] = useState(false);
  const [removals, setRemovals] = useState<{ before: PageForm[]; after: string }[]>([]);
  // Once anything has been edited, going back would lose that.
  const undoable = removals.at(-1)?.after === JSON.stringify(pages) ? removals.at(-1)?.before : undefined;
  const area = useRef<HTMLElement>(null);
  const room = listLimits().rows - (isExample(pages) ? 0 : pages.length);

  const replace = (next: PageForm[], chosen: number) => {
    setPages(next);
    onChoose(chosen);
  };
  /** The button that was pressed goes away, and the focus must not go with it. */
  const shorten = (next: PageForm[], chosen: number) => {
    area.current?.focus({ preventScroll: true });
    replace(next, chosen);
    const removal = { before: pages, after: JSON.stringify(readForm(route.value.params).pages) };
    setRemovals([...(undoable ? removals : []), removal]);
  };
  useEffect(() => {
    const row = area.current?.querySelector<HTMLElement>("li:has([aria-current])");
    const list = row?.parentElement;
    if (!row || !list) return;
    list.scrollTop = Math.min(
      row.offsetTop,
      Math.max(list.scrollTop, row.offsetTop + row.offsetHeight - list.clientHeight),
    );
  }, [index, pages.length]);

  /** The list is one stop for Tab, and the arrow keys move within it. */
  function step(event: KeyboardEvent) {
    const place = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: pages.length - 1 }[event.key];
    if (place === undefined || !pages[place]) return;
    event.preventDefault();
    onChoose(place);
    area.current?.querySelectorAll<HTMLElement>("ol button:first-child")[place]?.focus();
  }

  const refused = new Set(composition.refusals.map(({ page }) => page));
  return (
    <section class="queue stack" aria-label="Queue" tabIndex={-1} ref={area}>
      {pages.length > 1 && (
        <>
          <ol>
            {pages.map((page, place) => (
              <li key={place} data-tone={refused.has(place) ? "error" : undefined}>
                <button
                  type="button"
                  aria-current={place === index || undefined}
                  tabIndex={place === index ? 0 : -1}
                  onKeyDown={step}
                  onClick={() => onChoose(place)}
                >
                  {refused.has(place) && (
                    <>
                      <Icon name="error" />
                      <span class="visually-hidden">Refused: </span>
                    </>
                  )}
                  <span class="queue-capcode">{page.capcode}</span>{" "}
                  <span class="queue-text">{page.kind === "tone" ? <i>{KIND_NAMES.tone}</i> : page.text}</span>
                </button>
                <Button
                  variant="quiet"
                  small
                  icon="close"
                  tabIndex={place === index ? 0 : -1}
                  aria-label={`Remove page ${place + 1}`}
                  // The second click of a double click would land on the next page's button.
                  onClick={({ detail }) =>
                    detail < 2 && shorten(pages.toSpliced(place, 1), index - Number(place < index))
                  }
                />
              </li>
            ))}
          </ol>
          {composition.transmission && (
            <p class="field-hint">
              {pages.length} pages packed into {formatSeconds(composition.seconds)}; one by one they would take{" "}
              {formatSeconds(composition.unpacked_seconds)}.
            </p>
          )}
        </>
      )}
      <div class="queue-actions">
        <Button
          small
          icon="plus"
          disabled={room <= 0}
          onClick={() => {
            replace([...pages, pages[index] as PageForm], pages.length);
            onAdded();
          }}
        >
          Add a page
        </Button>
        <Button small icon="upload" aria-expanded={importing} onClick={() => setImporting(!importing)}>
          Add a list
        </Button>
        {undoable ? (
          <Button
            variant="quiet"
            small
            icon="undo"
            onClick={() => {
              replace(undoable, index);
              setRemovals(removals.slice(0, -1));
            }}
          >
            Undo
          </Button>
        ) : (
          pages.length > 1 && (
            <Button variant="quiet" small onClick={() => shorten([], 0)}>
              Clear
            </Button>
          )
        )}
      </div>
      {importing && (
        <ListImport
          network={network}
          queued={isExample(pages) ? [] : pages}
          room={room}
          onAdd={(added) => {
            const kept = isExample(pages) ? [] : pages;
            replace([...kept, ...added], kept.length);
          }}
        />
      )}
    </section>
  );
}
