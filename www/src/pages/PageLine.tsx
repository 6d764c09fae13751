import { useMemo } from "preact/hooks";
import { noteText } from "#core";
import { recipientsOf } from "../names/recipients";
import { Swatch } from "../names/Swatch";
import { verdictOf } from "../names/verdicts";
import { Badge, count } from "../ui";
import type { Entry } from "./listing";
import { PageText } from "./PageText";
import type { Reader } from "./reader";
import { closeReading, type PageRow } from "./row";
import { dayText, frequencyOf, modeLabel, timeText } from "./words";

/** The signal-to-noise ratios at which each bar lights. */
const BARS_DB = [0, 9, 13, 18];

interface PageLineProps {
  id: string;
  entry: Entry;
  reader: Reader;
  /** Its place in the table, from 0. */
  place: number;
  selected: boolean;
  withFrequency: boolean;
  withOrigin: boolean;
  onClick: () => void;
}

export function PageLine({ id, entry, reader, place, selected, withFrequency, withOrigin, onClick }: PageLineProps) {
  const row = reader.shown(entry[0]);
  // A new page moves every line, and changes none. The same elements again are passed over.
  const cells = useMemo(
    () => <Cells {...{ reader, withFrequency, withOrigin }} first={entry[0]} copies={entry.length} />,
    [entry[0], entry.length, reader, withFrequency, withOrigin],
  );
  const { damaged } = row.reception.page;
  return (
    <tr id={id} aria-rowindex={place + 2} aria-selected={selected} data-damaged={damaged} onClick={onClick}>
      {cells}
    </tr>
  );
}

type CellsProps = Pick<PageLineProps, "reader" | "withFrequency" | "withOrigin"> & { first: PageRow; copies: number };

function Cells({ first, copies, reader, withFrequency, withOrigin }: CellsProps) {
  const row = reader.shown(first);
  const { page, signal } = row.reception;
  const [capcode, ...others] = recipientsOf(row);
  const [frequency = "", unit] = frequencyOf(row) ?? [];
  const { name, colour, action } = verdictOf(row);
  const [meaning, other] = [reader.meaning(first), closeReading(page)];
  return (
    <>
      <td class="page-time">
        <span>{timeText(row)}</span>
        {withOrigin && (
          <small title={row.origin}>
            {row.simulated ? "simulated" : row.receivedAt === undefined ? row.origin : dayText(row.receivedAt)}
          </small>
        )}
      </td>
      {withFrequency && (
        <td class="page-frequency">
          <span>{frequency}</span> <small>{unit}</small>
        </td>
      )}
      <td class="page-mode">
        <span>{modeLabel(page.mode)}</span>
        {page.function != null && <small title={`Function ${page.function}`}>fn {page.function}</small>}
      </td>
      <td class="page-capcode" title={others.length > 0 ? page.members.join(", ") : undefined}>
        <span>
          <Swatch colour={colour} />
          {capcode ?? <mark class="page-gap">lost</mark>}
          {others.length > 0 && <span class="muted"> +{others.length}</span>}
        </span>
        {name ? (
          <small class="page-name" title={name}>
            {name}
          </small>
        ) : (
          <small>{others.join(" ")}</small>
        )}
      </td>
      <td class="page-text">
        <div>
          {action === "alert" && <Badge tone="info">Alert</Badge>}
          {action === "hide" && <Badge>Hidden</Badge>}
          {page.damaged && <Badge tone="error">Damaged</Badge>}
          {copies > 1 && <Badge title={`Received ${copies} times`}>×{copies}</Badge>}
          {page.kind === "tone" ? <i>Tone only</i> : <PageText text={page.text} />}
          {page.notes.map((note) => (
            <Badge key={note.finding} tone="warning">
              {noteText(note).title}
            </Badge>
          ))}
        </div>
        {meaning ? (
          <p>
            <b>{meaning.network}</b> <PageText text={meaning.text} />
          </p>
        ) : (
          other !== undefined && (
            <p class="page-close">
              <i>or</i> {other ? <PageText text={other} /> : <i>an empty page</i>}
            </p>
          )
        )}
      </td>
      <td class="page-quality" title={`${count(page.corrected_bits, "bit")} corrected`}>
        <span>
          <span class="page-bars" data-lit={BARS_DB.filter((db) => signal.quality_db >= db).length} />
          {Math.round(signal.quality_db)} dB
        </span>
        <small class="visually-hidden">
          {page.corrected_bits > 0 && `${count(page.corrected_bits, "bit")} corrected`}
        </small>
      </td>
    </>
  );
}
