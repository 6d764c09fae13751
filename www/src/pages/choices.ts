/** How the user has chosen to read the pages of certain capcodes and channels. It is remembered on the device. */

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
function revive(stored: unknown): Choices {
  const { capcodes, channels, table: storedTable } = fieldsOf(stored);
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

export const choices = new Remembered("pagerlab.reading", revive, { shared: true });

export function channelOf(row: PageRow): Channel {
  const hz = channelHz(row);
  return row.reception.signal.frequency_hz == null ? { origin: row.origin, hz } : { hz };
}

function isSame(a: Channel, b: Channel): boolean {
  return a.origin === b.origin && (a.hz === undefined || b.hz === undefined ? a.hz === b.hz : sameChannel(a.hz, b.hz));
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
  choices.change((old) => {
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
  choices.change((old) => revive({ ...old, table }));
}
