import { type Signal, signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Charset } from "#core";
import { rules } from "../names/verdicts";
import { Button, count, errorText, Notice, Panel } from "../ui";
import { ChoiceList } from "./ChoiceList";
import { heardCarriers } from "./carriers";
import { Catalogue } from "./catalogue";
import { EXPORTS, exportRows } from "./export";
import { FilterBar } from "./FilterBar";
import { type Filter, Listing } from "./listing";
import { PageDetail } from "./PageDetail";
import { PageGrid } from "./PageGrid";
import { loadReader, readerMissing, useReader } from "./reader";
import type { PageRow } from "./row";
import "./pages.css";

const NO_FILTER: Filter = {
  search: "",
  mode: undefined,
  channelHz: undefined,
  day: undefined,
  shown: "all",
  foldRepeats: true,
};

/** Make one for each table, outside its component, so that the filter lasts while the view is left. */
export function createFilter(): Signal<Filter> {
  return signal(NO_FILTER);
}

interface PageTableProps {
  /** Oldest first. A new array that only adds rows at the end costs no more than those rows. */
  rows: readonly PageRow[];
  filter: Signal<Filter>;
  /** The id of the selected row. */
  selected: number | undefined;
  onSelect: (row: PageRow | undefined) => void;
  /** The character set for all pages. With none, each stays in the set that it was received in. */
  charset: string | undefined;
  onCharset: (charset: Charset) => void;
  /** The name of exported files, without its extension. */
  exportName: string;
  newestFirst?: boolean;
  /** Shown while there are no rows. */
  empty?: ComponentChildren;
  /** Shown under the table. */
  children?: ComponentChildren;
}

/** The received pages, with search, filters, names and export. */
export function PageTable(props: PageTableProps) {
  const { rows, selected, onSelect, charset, onCharset, exportName, newestFirst = false, empty, children } = props;
  const filter = props.filter.value;
  const inForce = rules.value;
  const reader = useReader(charset, rows.length > 0);
  const isUnread = readerMissing.value;
  // The lines and the filter name carriers as Live does.
  const carriers = heardCarriers.value;
  const [exportError, setExportError] = useState<string>();

  const latest = useRef(new Catalogue());
  const catalogue = latest.current.update(rows);
  latest.current = catalogue;
  const rulesThatMatter = (filter.search || filter.shown !== "all" || inForce.hide) && inForce;
  const listing = useMemo(() => new Listing(catalogue, filter, reader), [catalogue, filter, reader, rulesThatMatter]);
  const { entries, matches, hidden } = listing.update();

  const selectedIndex = useMemo(
    () => (selected === undefined ? -1 : entries.findIndex((entry) => entry.some(({ id }) => id === selected))),
    [entries, selected],
  );
  // A page that the filter hides stays open, so that it does not vanish while it is being named.
  const selectedRow = useMemo(() => rows.find(({ id }) => id === selected), [catalogue, selected]);
  const detail = entries[selectedIndex] ?? (selectedRow && [selectedRow]);

  const save = (form: (typeof EXPORTS)[number]) => {
    setExportError(undefined);
    exportRows([...matches], form, exportName, charset).catch((error: unknown) => setExportError(errorText(error)));
  };
  const showAll = () =>
    (props.filter.value = { ...NO_FILTER, shown: hidden > 0 ? "everything" : "all", foldRepeats: filter.foldRepeats });
  // Nearly every new page leaves the filters as they were.
  const filterBar = useMemo(
    () => (
      <FilterBar {...{ catalogue, filter }} onChange={(change) => (props.filter.value = { ...filter, ...change })} />
    ),
    [props.filter, filter, carriers, catalogue, catalogue.modes.size, catalogue.days.size, catalogue.channels.length],
  );
  const actions = (
    <>
      <span class="page-count">
        {matches.length < rows.length && `${matches.length.toLocaleString("en")} of `}
        {count(rows.length, "page")}
        {hidden > 0 && `, ${hidden.toLocaleString("en")} hidden`}
      </span>
      <fieldset class="page-exports" aria-label="Export" disabled={matches.length === 0}>
        {EXPORTS.map((form) => (
          <Button key={form.form} variant="quiet" small icon="download" onClick={() => save(form)}>
            {form.label}
          </Button>
        ))}
      </fieldset>
    </>
  );

  return (
    <Panel title="Pages" actions={actions}>
      <div class="page-table stack">
        {exportError && (
          <Notice tone="error" title="The pages could not be exported">
            {exportError}
          </Notice>
        )}
        {isUnread && (
          <Notice tone="warning" title="Pages are shown as they were received">
            What reads them in other alphabets and explains them did not load. Check the connection.{" "}
            <Button small onClick={loadReader}>
              Try again
            </Button>
          </Notice>
        )}
        {rows.length > 0 && filterBar}
        <div class="page-split">
          <div class="page-lines">
            {entries.length > 0 ? (
              <PageGrid
                {...{ entries, filter, reader, newestFirst, onSelect }}
                withFrequency={catalogue.channels.length > 0}
                selected={selectedIndex}
              />
            ) : rows.length > 0 ? (
              <div class="page-empty">
                <p>No page matches.</p>
                <Button small onClick={showAll}>
                  Show all pages
                </Button>
              </div>
            ) : (
              <div class="page-empty">{empty ?? "No pages yet."}</div>
            )}
          </div>
          {detail && (
            <PageDetail
              key={detail[0].id}
              entry={detail}
              {...{ reader, onCharset }}
              onClose={() => onSelect(undefined)}
            />
          )}
        </div>
        <ChoiceList choices={reader.choices} />
        {children}
      </div>
    </Panel>
  );
}
