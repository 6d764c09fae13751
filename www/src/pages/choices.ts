/** How the user has chosen to read the pages of certain capcodes and channels. It is remembered on the device. */

import { computed, signal } from "@preact/signals";
import { type Charset, charsets, type Reading } from "#core";
import type { CodeTable } from "../letters/TableField";
import { recipientsOf } from "../names/recipients";
import { once } from "../state/once";
import { Remembered } from "../state/remembered";
import { channelHz, type PageRow, sameChannel } from "./row";

export const READINGS: Record<Reading, string> = { auto: "Likelier", text: "Text", digits: "Digits" };

/** What is left out is decided further up: by the channel for a capcode, and then as for all pages. */
export interface Choice {
  /** As it was stored: read it through `knownCharset`. */
  charset?: string;
  reading?: Reading;
}

/** A carrier of known frequency; otherwise a file or a device, with the carrier's offset if it gives IQ. */
export interface Channel {
  origin?: string;
  file?: number;
  hz?: number;
}

export interface Choices {
  capcodes: Record<string, Choice>;
  channels: (Channel & Choice)[];
  /** The user's own table, for the set "custom". */
  table?: CodeTable;
}

export type Scope = { capcodes: number[] } | { channel: Channel };

const fieldsOf = (value: unknown) => Object(value) as Record<string, unknown>;
const textOf = (value: unknown) => (typeof value === "string" ? value : undefined);
const isMade = ({ charset, reading }: Choice) => charset !== undefined || reading !== undefined;

const known = once(() => charsets().map(({ charset }) => charset));

/** The set of this name, if it can be used. */
export function knownCharset(name: unknown, table: CodeTable | undefined): Charset | undefined {
  return name === "custom" && table ? name : known().find((charset) => charset === name);
}

/** Whatever is unsound is left out, and costs none of the rest. This may run before `#core` has loaded. */
function revive(found: unknown): Choices {
  const { capcodes, channels, table: storedTable } = fieldsOf(found);
  const { name, letters } = fieldsOf(storedTable);
  const table = typeof name === "string" && typeof letters === "string" ? { name, letters } : undefined;
  const choice = (value: unknown): Choice => ({
    charset: fieldsOf(value).charset === "custom" && !table ? undefined : textOf(fieldsOf(value).charset),
    reading: (Object.keys(READINGS) as Reading[]).find((reading) => reading === fieldsOf(value).reading),
  });
  const channel = (value: unknown) => {
    const { origin, hz } = fieldsOf(value);
    return { origin: textOf(origin), hz: typeof hz === "number" ? hz : undefined, ...choice(value) };
  };
  const byCapcode = Object.entries(fieldsOf(capcodes)).map(([capcode, value]) => [capcode, choice(value)] as const);
  return {
    capcodes: Object.fromEntries(byCapcode.filter(([, made]) => isMade(made))),
    channels: (Array.isArray(channels) ? channels : []).map(channel).filter(isMade),
    table,
  };
}

const stored = new Remembered("pagerlab.reading", revive, { shared: true });
/** A file's name says nothing of the next file of that name, so what is chosen for a file is not stored. */
export const fileChoices = signal<Choices["channels"]>([]);

export const choices = computed(
  (): Choices => ({ ...stored.value, channels: [...stored.value.channels, ...fileChoices.value] }),
);

export function channelOf(row: PageRow): Channel {
  const hz = channelHz(row);
  return row.reception.signal.frequency_hz == null ? { origin: row.origin, file: row.file, hz } : { hz };
}

function isSame(a: Channel, b: Channel): boolean {
  return (
    a.origin === b.origin &&
    a.file === b.file &&
    (a.hz === undefined || b.hz === undefined ? a.hz === b.hz : sameChannel(a.hz, b.hz))
  );
}

/** What was chosen for exactly this scope. Of a group's members, the first with a choice counts. */
export function choiceIn({ capcodes, channels }: Choices, scope: Scope): Choice {
  if ("channel" in scope) return channels.find((channel) => isSame(channel, scope.channel)) ?? {};
  return scope.capcodes.map((capcode) => capcodes[capcode]).find(Boolean) ?? {};
}

/** What holds for a row: its capcode's choice, and where that says nothing its channel's. */
export function choiceFor(all: Choices, row: PageRow): Choice {
  const [own, shared] = [choiceIn(all, { capcodes: recipientsOf(row) }), choiceIn(all, { channel: channelOf(row) })];
  return { charset: own.charset ?? shared.charset, reading: own.reading ?? shared.reading };
}

/** A field of `change` that is undefined takes that choice back. */
export function choose(scope: Scope, change: Choice): void {
  if ("channel" in scope && scope.channel.file !== undefined) {
    const made = { ...scope.channel, ...choiceIn(choices.value, scope), ...change };
    fileChoices.value = [...fileChoices.value.filter((other) => !isSame(other, made)), made].filter(isMade);
    return;
  }
  stored.change((old) => {
    const made = { ...choiceIn(old, scope), ...change };
    const changed =
      "channel" in scope
        ? {
            channels: [...old.channels.filter((other) => !isSame(other, scope.channel)), { ...scope.channel, ...made }],
          }
        : { capcodes: { ...old.capcodes, ...Object.fromEntries(scope.capcodes.map((capcode) => [capcode, made])) } };
    return revive({ ...old, ...changed });
  });
}

export function setTable(table: CodeTable | undefined): void {
  stored.change((old) => revive({ ...old, table }));
}
