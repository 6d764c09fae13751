/** Pages that the user gets out of a recording by hand: by reading it with no sync word, or by flipping bits. */
import type { Burst, Cut, Mode, Page } from "#receiver";
import { counter } from "../state/counter";
import { charset, insertRows, itemOf, newRowId, type Row, rows, selectBurst, selectRow, update } from "./state";
import { painter } from "./workers";

/** A receiver's ids stay far below this. */
const FIRST_GUESS_ID = 2 ** 31;
const newGuess = counter();

/** Gives how many transmissions and pages were found. Any that an earlier try found there make way for them. */
export async function readAnyway(recording: number, cut: Cut, mode: Mode) {
  const source = itemOf(recording)?.source;
  const events = source ? await painter.ask((calls) => calls.readAnyway(source, cut, mode, charset.value)) : [];
  const item = itemOf(recording);
  const bursts = events.flatMap((event) => (event.event === "burst" ? [event] : []));
  if (!item || bursts.length === 0) return 0;

  const [guesses, marks] = [new Map(item.guesses), new Map(item.marks)];
  const meets = (old: Burst) => (burst: Burst) =>
    old.start < burst.end && burst.start < old.end && old.signal.offset_hz === burst.signal.offset_hz;
  const replaced = [...guesses.values()].filter((old) => bursts.some(meets(old))).map(({ id }) => id);
  for (const id of replaced) for (const map of [guesses, marks]) map.delete(id);
  rows.value = rows.value.filter(({ reception }) => !replaced.includes(reception.burst));

  const ids = new Map(bursts.map(({ id }) => [id, FIRST_GUESS_ID + newGuess()]));
  for (const burst of bursts) {
    const id = ids.get(burst.id) ?? 0;
    guesses.set(id, { ...burst, id });
    marks.set(id, { id, start: burst.start, end: burst.end, offset_hz: burst.signal.offset_hz, mode });
  }
  update(recording, { guesses, marks });
  const common = { recording, file: recording, origin: item.source.hints.name, iq: item.iq };
  const found = events.flatMap((event): Row[] =>
    event.event === "page"
      ? [
          {
            ...common,
            id: newRowId(),
            reception: { page: event.page, signal: event.signal, burst: ids.get(event.burst) ?? 0 },
          },
        ]
      : [],
  );
  insertRows(found);
  selectBurst(recording, found[0]?.reception.burst ?? [...ids.values()][0] ?? 0);
  return bursts.length;
}

/** Adds a page to the table as it reads with flipped bits, beside the one that was received. */
export function keepEdited(recording: number, { id, start, signal }: Burst, page: Page) {
  const item = itemOf(recording);
  const edited: Page = {
    ...page,
    time: start + page.time,
    damaged: true,
    notes: [{ finding: "edited" }, ...page.notes],
  };
  const reception = { page: edited, signal, burst: id };
  const row = { id: newRowId(), recording, file: recording, origin: item?.source.hints.name, iq: item?.iq, reception };
  insertRows([row]);
  selectRow(row.id);
}
