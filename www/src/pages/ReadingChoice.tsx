import { signal } from "@preact/signals";
import { useId, useState } from "preact/hooks";
import type { Charset, Reading } from "#core";
import { charsetOptions } from "../letters/options";
import { TableField } from "../letters/TableField";
import { recipientsOf } from "../names/recipients";
import { Disclosure, Segmented } from "../ui";
import { CharsetField } from "./CharsetField";
import { ChoiceList } from "./ChoiceList";
import { channelOf, choiceIn, choose, READINGS, type Scope, setTable } from "./choices";
import { PageText } from "./PageText";
import type { Reader } from "./reader";
import type { PageRow } from "./row";

/** It stays open from one selected page to the next. */
const unfolded = signal(false);

const READING_OPTIONS = Object.entries(READINGS).map(([value, label]) => ({ value: value as Reading, label }));

interface ReadingChoiceProps {
  /** The selected one. */
  row: PageRow | undefined;
  reader: Reader;
  charset: string | undefined;
  /** Chooses the set for all pages. */
  onCharset: (charset: Charset) => void;
}

/** The one place that says how pages are read: the set for all, and the selected page in every set, to pick from. */
export function ReadingChoice({ row, reader, charset, onCharset }: ReadingChoiceProps) {
  const open = unfolded.value;
  const page = row?.reception.page;
  const hasLetters = page?.other_reading != null || page?.kind === "alpha" || page?.kind === "secure";
  return (
    <div>
      <Disclosure summary="Alphabet and reading" open={open} onToggle={(open) => (unfolded.value = open)}>
        {open && (
          <div class="page-reading stack">
            <CharsetField value={charset} onChange={onCharset} />
            {row && hasLetters ? (
              <Choices key={row.id} {...{ row, reader, onCharset }} />
            ) : (
              <p class="field-hint">
                Choose a page with a message to see it in every set, and to set its capcode or channel apart.
              </p>
            )}
          </div>
        )}
      </Disclosure>
      <ChoiceList choices={reader.choices} />
    </div>
  );
}

function Choices({ row, reader, onCharset }: Pick<ReadingChoiceProps, "reader" | "onCharset"> & { row: PageRow }) {
  const capcodes = recipientsOf(row);
  const scopes = { capcode: { capcodes }, channel: { channel: channelOf(row) }, all: undefined };
  const [reach, setReach] = useState<keyof typeof scopes>(capcodes.length > 0 ? "capcode" : "channel");
  const scope: Scope | undefined = scopes[reach];
  const way = reader.way(row);
  const { table } = reader.choices;
  const group = useId();

  /** What is picked must show in this page, so a narrower choice that would hide it is taken back. */
  const pick = (change: { charset: Charset } | { reading: Reading }) => {
    const takenBack = "charset" in change ? { charset: undefined } : { reading: undefined };
    if (reach !== "capcode") choose(scopes.capcode, takenBack);
    if (reach === "all") choose(scopes.channel, takenBack);
    if (!scope) return "charset" in change && onCharset(change.charset);
    const above = reach === "capcode" ? choiceIn(reader.choices, scopes.channel) : {};
    const isDefault = "reading" in change && change.reading === (above.reading ?? "auto");
    choose(scope, isDefault ? takenBack : change);
  };

  return (
    <div class="stack">
      <Segmented
        small
        label="Choose for"
        value={reach}
        options={[
          { value: "capcode", label: capcodes.length > 1 ? "Group" : "Capcode", disabled: capcodes.length === 0 },
          { value: "channel", label: "Channel" },
          { value: "all", label: "All" },
        ]}
        onChange={setReach}
      />
      {row.reception.page.mode.startsWith("pocsag") && (
        <Segmented
          small
          label="Text or digits"
          disabled={!scope}
          value={way.reading ?? "auto"}
          options={READING_OPTIONS}
          onChange={(reading) => pick({ reading })}
        />
      )}
      <fieldset class="field page-alphabets">
        <legend class="field-label">Alphabet</legend>
        {charsetOptions(table?.name).map(({ value: charset, label }) => (
          <label key={charset}>
            <input type="radio" name={group} checked={charset === way.charset} onClick={() => pick({ charset })} />
            <small>{label}</small>
            <span class="mono">
              <PageText text={reader.readAs(row, { charset, table: table?.letters, reading: "text" }).text} />
            </span>
          </label>
        ))}
      </fieldset>
      <TableField
        onLoad={(loaded) => {
          setTable(loaded);
          pick({ charset: "custom" });
        }}
      />
    </div>
  );
}
