import { type Signal, signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { Charset } from "#core";
import { rulesInForce } from "../names/verdicts";
import { Button, count, Notice, Panel } from "../ui";
import { heardCarriers } from "./carriers";
import { Catalogue } from "./catalogue";
import { slicesOf } from "./export";
import { FilterBar } from "./FilterBar";
import type { Facets } from "./facets";
import { type Filter, Listing, NO_FILTER, useSieve } from "./listing";
import { PageDetail } from "./PageDetail";
import { PageGrid } from "./PageGrid";
import { ReadingChoice } from "./ReadingChoice";
import { loadReader, readerMissing, useReader } from "./reader";
import type { PageRow } from "./row";
import { useExport } from "./useExport";
import "./pages.css";

/** Make one for each table, outside its component, so that the filter lasts while the view is left. */
export function createFilter(): Signal<Filter> {
  return signal(NO_FILTER);
}

/** For a table whose rows are a part of more pages than it can hold. */
export interface Whole {
  total: number;
  facets: Facets;
  /** How many pages that an entry hides were left out of the rows. */
  hidden: number;
  /** Whether the rows have every page that passes the filter. */
  complete: boolean;
  /** Whether more are being looked for. */
  searching: boolean;
  /** When this changes, the table goes back to the top. */
  place: unknown;
  /** Which part the rows are, and the way to the others. */
  foot: ComponentChildren;
  /** Every page that passes the filter, oldest first. */
  slices(): AsyncIterable<readonly PageRow[]>;
  onExported(pages: number): void;
}

interface PageTableProps {
  /** Oldest first. A new array that only adds rows at the end costs no more than those rows. */
  rows: readonly PageRow[];
  filter: Signal<Filter>;
  whole?: Whole;
  /** It stays open when the filter hides it, so that it does not vanish while it is being named. */
  selected: PageRow | undefined;
  onSelect: (row: PageRow | undefined) => void;
  /** The character set for all pages. With none, each stays in the set that it was received in. */
  charset: string | undefined;
  onCharset: (charset: Charset) => void;
  /** The name of exported files, without its extension. */
  exportName: string;
  newestFirst?: boolean;
  /** Whether each line names its file or its day. */
  withOrigin?: boolean;
  /** Whether the selected page's text stands elsewhere in the view. */
  isTextShown?: boolean;
  /** Shown while there are no rows. */
  empty?: ComponentChildren;
  /** Shown under the table. */
  children?: ComponentChildren;
}

/** The received pages, with search, filters, names and export. */
export function PageTable(props: PageTableProps) {
  const {
    rows,
    whole,
    selected,
    onSelect,
    charset,
    onCharset,
    exportName,
    newestFirst = false,
    withOrigin = true,
    isTextShown = false,
    empty,
    children,
  } = props;
  const filter = props.filter.value;
  const total = whole?.total ?? rows.length;
  const reader = useReader(charset, total > 0);
  const isUnread = readerMissing.value;
  // The lines and the filter name carriers as Live does.
  const carriers = heardCarriers.value;

  const latest = useRef(new Catalogue());
  const catalogue = latest.current.update(rows);
  latest.current = catalogue;
  const facets = whole?.facets ?? catalogue.facets;
  const sieve = useSieve(filter, reader);
  const { foldRepeats } = filter;
  const listing = useMemo(() => new Listing(catalogue, sieve, foldRepeats), [catalogue, sieve, foldRepeats]);
  const { entries, matches } = listing.update();
  const [hidden, complete] = [listing.hidden + (whole?.hidden ?? 0), whole?.complete ?? true];

  const selectedIndex = useMemo(
    () => (selected ? entries.findIndex((entry) => entry.some(({ id }) => id === selected.id)) : -1),
    [entries, selected],
  );
  const detail = entries[selectedIndex] ?? (selected && [selected]);

  const exporting = useExport({
    name: exportName,
    charset,
    total,
    disabled: complete && matches.length === 0,
    slices: whole?.slices ?? (() => slicesOf([...matches])),
    onExported: whole?.onExported,
  });
  const showAll = () => (props.filter.value = { ...NO_FILTER, shown: hidden > 0 ? "everything" : "all", foldRepeats });
  // Nearly every new page leaves the filters as they were.
  const filterBar = useMemo(
    () => <FilterBar {...{ facets, filter }} onChange={(change) => (props.filter.value = { ...filter, ...change })} />,
    [props.filter, filter, carriers, facets, facets.size],
  );
  const actions = (
    <>
      <span class="page-count">
        {complete && matches.length < total && `${matches.length.toLocaleString("en")} of `}
        {count(total, "page")}
        {complete && hidden > 0 && `, ${hidden.toLocaleString("en")} hidden`}
      </span>
      {exporting.buttons}
    </>
  );

  return (
    <Panel title="Pages" help="live/the-table" actions={actions}>
      <div class="page-table stack">
        {exporting.notice}
        {isUnread && (
          <Notice tone="warning" title="Pages are shown as they were received">
            The part that gives them their names, alphabets and meanings did not load. Check the connection.{" "}
            <Button small onClick={() => Promise.all([loadReader(), rulesInForce()])}>
              Try again
            </Button>
          </Notice>
        )}
        {total > 0 && filterBar}
        <div class="page-split">
          <div class="page-lines">
            {entries.length > 0 ? (
              <PageGrid
                {...{ entries, filter, reader, newestFirst, withOrigin, onSelect }}
                place={whole?.place}
                withFrequency={facets.channels.length > 0}
                selected={selectedIndex}
              />
            ) : whole?.searching ? (
              <div class="page-empty">Searching</div>
            ) : total > 0 ? (
              <div class="page-empty">
                <p>{complete ? "No page matches." : "No page matches so far."}</p>
                <Button small onClick={showAll}>
                  Show all pages
                </Button>
              </div>
            ) : (
              <div class="page-empty">{empty ?? "No pages yet."}</div>
            )}
            {whole?.foot}
          </div>
          {detail && (
            <PageDetail
              key={detail[0].id}
              entry={detail}
              {...{ reader, isTextShown }}
              onClose={() => onSelect(undefined)}
            />
          )}
        </div>
        <ReadingChoice row={selected} {...{ reader, charset, onCharset }} />
        {children}
      </div>
    </Panel>
  );
}
