import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { modes } from "#core";
import { changeSettings, settings } from "../../../devices/settings";
import { PageTable, useReader } from "../../../pages";
import { Facets } from "../../../pages/facets";
import { useSieve } from "../../../pages/listing";
import { DAY_MS } from "../../../pages/row";
import { usePart } from "../../../state/watch";
import { archive, clearings, survey } from "../../../storage/archive";
import { periodOf } from "./hours";
import { demoRows, type LogRow, total, unsavedRows } from "./rows";
import { SheetBar } from "./SheetBar";
import { everyMatch, NEWEST, type Query, type Sheet } from "./sheet";
import { useSheet } from "./useSheet";
import { exported, logFilter, selection } from "./view-state";

/** The table holds about this many pages at a time. */
const SHEET_PAGES = 500;
/** A page with a wrong date must not fill the list of days. */
const MOST_DAYS = 4000;

/** What the unread part of a long log holds is not known, so it may be any mode and any day since its first. */
function guessTheRest(facets: Facets, oldestAt: number): void {
  for (const { mode } of modes()) facets.modes.add(mode);
  const newest = Math.max(oldestAt, ...facets.days);
  const day = new Date(Math.max(oldestAt, newest - MOST_DAYS * DAY_MS));
  for (day.setHours(0, 0, 0, 0); day.getTime() <= newest; day.setHours(24)) facets.days.add(day.getTime());
}

/** The rows of a sheet; until it has read anything, those of the one before, so that the table does not flicker. */
function useRows(sheet: Sheet) {
  const { first, last } = sheet.found.value;
  const rows = useRef<readonly LogRow[]>([]);
  if (first <= last || !sheet.searching.value) rows.current = sheet.rows.value;
  return rows.current;
}

/** The table of the stored log. The children stand under it. */
export function LogTable({ children }: { children: ComponentChildren }) {
  const filter = logFilter.value;
  const charset = usePart(() => settings.value.charset);
  const sieve = useSieve(filter, useReader(charset, total.value > 0));
  const facets = useMemo(() => new Facets(), [clearings.value, total.value === 0]);
  const query = useMemo(
    (): Query => ({
      sieve(row) {
        facets.add(row);
        return sieve(row);
      },
      period: filter.day === undefined ? undefined : periodOf(filter.day, 0),
    }),
    [sieve, facets],
  );
  // Another filter starts again from the newest page.
  const [place, setPlace] = useState({ filter, start: NEWEST });
  const sheet = useSheet(query, place.filter === filter ? place.start : NEWEST, SHEET_PAGES);
  // A tab of an earlier release tells nobody what it stores.
  useLayoutEffect(() => {
    void survey();
    addEventListener("focus", survey);
    return () => removeEventListener("focus", survey);
  }, []);

  const rows = useRows(sheet);
  const [{ pages, oldestAt }, { first, hidden, following }] = [archive.value, sheet.found.value];
  const complete = following && first <= pages.first;
  const searching = sheet.searching.value;
  const isLong = pages.last - pages.first >= SHEET_PAGES;
  // The sieve has shown the facets all other pages.
  for (const row of [...demoRows.value, ...unsavedRows.value.slice(-SHEET_PAGES)]) facets.add(row);
  useMemo(() => isLong && oldestAt !== undefined && guessTheRest(facets, oldestAt), [isLong, facets, facets.days.size]);

  return (
    <PageTable
      rows={rows}
      filter={logFilter}
      whole={{
        total: total.value,
        facets,
        hidden: hidden.length,
        complete,
        searching,
        place,
        foot: !complete && isLong && <SheetBar sheet={sheet} onGo={(start) => setPlace({ filter, start })} />,
        slices: () => everyMatch(query),
        onExported: (count) => (exported.value = count),
      }}
      selected={selection.value}
      onSelect={(row) => (selection.value = rows.find((own) => own === row))}
      charset={charset}
      onCharset={(charset) => changeSettings({ charset })}
      exportName="pagerlab-log"
      newestFirst
      empty="Pages appear here as they arrive."
    >
      {children}
    </PageTable>
  );
}
