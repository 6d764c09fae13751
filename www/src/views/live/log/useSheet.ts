import { useLayoutEffect, useMemo } from "preact/hooks";
import { type Query, Sheet, type Start } from "./sheet";

/** A sheet that is read for as long as the component shows it. */
export function useSheet(query: Query, start: Start, size: number): Sheet {
  const sheet = useMemo(() => new Sheet(query, start, size), [query, start, size]);
  useLayoutEffect(() => sheet.open(), [sheet]);
  return sheet;
}
