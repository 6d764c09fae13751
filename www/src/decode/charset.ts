/** Reads the pages that are already there in another character set, without going back to the recordings. */
import { inCharset } from "#core";
import { charset, type Row } from "./state";

export function inChosenCharset(row: Row): Row {
  const { reception } = row;
  if (reception.page.charset === charset.get()) return row;
  return { ...row, reception: { ...reception, page: inCharset(reception.page, charset.get()) } };
}
