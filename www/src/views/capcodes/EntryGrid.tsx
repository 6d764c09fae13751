import { useId, useLayoutEffect } from "preact/hooks";
import { Swatch } from "../../names/Swatch";
import { useWindow } from "../../pages/useWindow";
import type { StoredEntry } from "../../storage/format";
import { Badge } from "../../ui";
import { drafts } from "./drafts";
import { ACTIONS } from "./finding";
import { listOf, overrulings } from "./overruling";

interface EntryGridProps {
  entries: readonly StoredEntry[];
  /** When this changes, the table goes back to the top. */
  search: string;
  selectedId: number | undefined;
  onSelect: (id: number | undefined, isClicked: boolean) => void;
}

function conditions({ function: pageFunction, protocol, text }: StoredEntry): string {
  return [protocol?.toUpperCase(), pageFunction != null && `function ${pageFunction}`, text && `“${text}”`]
    .filter(Boolean)
    .join(", ");
}

function Overruling({ entry }: { entry: StoredEntry }) {
  const others = overrulings.value.get(entry.id);
  if (!others) return null;
  return entry.action === "alert" ? (
    <Badge tone="error" title={`Overruled for ${listOf(others)}`}>
      Partly overruled
    </Badge>
  ) : (
    <Badge tone="error" title={`Overrules the alert on ${listOf(others)}`}>
      Overrules an alert
    </Badge>
  );
}

/** The scrolling lines. Only those in sight exist. */
export function EntryGrid({ entries, search, selectedId, onSelect }: EntryGridProps) {
  const id = useId();
  const { table, measure, first, end, bodyStyle, reveal, follow } = useWindow(entries.length, false);
  const selected = selectedId === undefined ? -1 : entries.findIndex((entry) => entry.id === selectedId);
  useLayoutEffect(() => reveal(0), [search]);
  useLayoutEffect(() => {
    if (selected >= 0) reveal(selected);
  }, [selected]);

  return (
    <table
      ref={table}
      // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table whose rows can be selected is a grid
      role="grid"
      class="page-grid entry-grid"
      aria-label="Entries"
      aria-rowcount={entries.length + 1}
      aria-activedescendant={selected >= first && selected < end ? `${id}-${selected}` : undefined}
      tabIndex={0}
      onScroll={measure}
      onKeyDown={(event) => follow(event, selected, (place) => onSelect(entries[place]?.id, false))}
    >
      <thead>
        <tr aria-rowindex={1}>
          <th scope="col">Capcode</th>
          <th scope="col">Name</th>
          <th scope="col">Agency</th>
          <th scope="col">Only if</th>
          <th scope="col">Action</th>
        </tr>
      </thead>
      <tbody style={bodyStyle}>
        {entries.slice(first, end).map((entry, index) => (
          <tr
            key={entry.id}
            id={`${id}-${first + index}`}
            aria-rowindex={first + index + 2}
            aria-selected={entry.id === selectedId}
            onClick={() => onSelect(entry.id, true)}
          >
            <td class="entry-capcode">{entry.capcode || <i>any</i>}</td>
            <td class="entry-name" title={entry.name}>
              <Swatch colour={entry.colour} />
              <Overruling entry={entry} />
              {drafts.value.has(entry.id) && <Badge tone="info">Not saved</Badge>}
              {entry.name}
            </td>
            <td class="entry-agency">{entry.agency}</td>
            <td class="entry-conditions">{conditions(entry)}</td>
            <td class="entry-action">
              {entry.action === "show" ? (
                ACTIONS.show
              ) : (
                <Badge tone={entry.action === "alert" ? "warning" : undefined}>{ACTIONS[entry.action]}</Badge>
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
