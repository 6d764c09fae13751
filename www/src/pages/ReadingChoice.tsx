import { signal } from "@preact/signals";
import { useId, useState } from "preact/hooks";
import type { Charset, Reading } from "#core";
import { charsetOptions } from "../letters/options";
import { TableField } from "../letters/TableField";
import { recipientsOf } from "../names/recipients";
import { Disclosure, Segmented } from "../ui";
import { channelOf, choiceIn, choose, READINGS, type Scope, setTable } from "./choices";
import { PageText } from "./PageText";
import type { Reader } from "./reader";
import type { PageRow } from "./row";

/** It stays open from one selected page to the next. */
const unfolded = signal(false);

const READING_OPTIONS = Object.entries(READINGS).map(([value, label]) => ({ value: value as Reading, label }));

interface ReadingChoiceProps {
  row: PageRow;
  reader: Reader;
  /** Chooses the set for all pages. */
  onCharset: (charset: Charset) => void;
}

/** The selected page in every character set, to pick the one that reads; and whether it is text or digits. */
export function ReadingChoice(props: ReadingChoiceProps) {
  const open = unfolded.value;
  return (
    <Disclosure summary="Alphabet and reading" open={open} onToggle={(open) => (unfolded.value = open)}>
      {open && <Choices {...props} />}
    </Disclosure>
  );
}

function Choices({ row, reader, onCharset }: ReadingChoiceProps) {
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
    <div class="page-reading stack">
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
