import { useId, useLayoutEffect } from "preact/hooks";
import type { Entry, Filter } from "./listing";
import { PageLine } from "./PageLine";
import type { Reader } from "./reader";
import type { PageRow } from "./row";
import { useWindow } from "./useWindow";

interface PageGridProps {
  entries: readonly Entry[];
  /** A change of filter goes back to the top. */
  filter: Filter;
  /** So does a move to another part of a long log. */
  place: unknown;
  reader: Reader;
  newestFirst: boolean;
  withFrequency: boolean;
  withOrigin: boolean;
  /** The index in `entries`, or -1. */
  selected: number;
  onSelect: (row: PageRow | undefined) => void;
}

/** The scrolling lines. Only those in sight exist. */
export function PageGrid(props: PageGridProps) {
  const { entries, filter, reader, newestFirst, withFrequency, withOrigin, selected, onSelect } = props;
  const id = useId();
  const { table, measure, rowHeight, first, end, bodyStyle, reveal, follow } = useWindow(entries.length, newestFirst);
  const last = entries.length - 1;
  /** Turns a place on screen into an index of `entries`, and back. */
  const turn = (index: number) => (newestFirst ? last - index : index);
  const selectedPlace = selected < 0 ? -1 : turn(selected);

  useLayoutEffect(() => reveal(0), [filter, props.place]);
  useLayoutEffect(() => {
    if (selectedPlace >= 0) reveal(selectedPlace);
  }, [entries[selected]?.[0].id, rowHeight]);

  const lines = Array.from({ length: Math.max(0, end - first) }, (_, index) => {
    const place = first + index;
    const entry = entries[turn(place)];
    return (
      entry && (
        <PageLine
          key={entry[0].id}
          id={`${id}-${place}`}
          {...{ entry, reader, place, withFrequency, withOrigin }}
          selected={place === selectedPlace}
          onClick={() => onSelect(entry[0])}
        />
      )
    );
  });

  return (
    <table
      ref={table}
      // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table whose rows can be selected is a grid
      role="grid"
      class="page-grid"
      aria-label="Pages"
      aria-rowcount={entries.length + 1}
      aria-activedescendant={selectedPlace >= first && selectedPlace < end ? `${id}-${selectedPlace}` : undefined}
      data-origin={withOrigin}
      data-frequency={withFrequency}
      tabIndex={0}
      onScroll={measure}
      onKeyDown={(event) => follow(event, selectedPlace, (place) => onSelect(entries[turn(place)]?.[0]))}
    >
      <thead>
        <tr aria-rowindex={1}>
          <th scope="col">Time</th>
          {withFrequency && <th scope="col">Frequency</th>}
          <th scope="col">Mode</th>
          <th scope="col">Capcode</th>
          <th scope="col">Text</th>
          <th scope="col">Quality</th>
        </tr>
      </thead>
      <tbody style={bodyStyle}>{lines}</tbody>
    </table>
  );
}
