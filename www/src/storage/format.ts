/**
 * What is kept on the device. Every later release must open this, so these types stand apart from the receiver's:
 * a field may be added as optional, and any other change needs a new version with a step in `upgrade`.
 */
import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB, type StoreNames } from "idb";

const NAME = "pagerlab";
const VERSION = 2;

export interface StoredPage {
  /** When its address arrived, in Unix milliseconds. */
  receivedAt: number;
  source: "dongle" | "audio" | "demo";
  mode: "pocsag512" | "pocsag1200" | "pocsag2400" | "flex1600/2" | "flex3200/2" | "flex3200/4" | "flex6400/4";
  capcode: number | null;
  members: number[];
  function: number | null;
  kind: "alpha" | "numeric" | "tone" | "binary" | "secure";
  text: string;
  otherReading: string | null;
  /** The name of the set in which `text` was read. */
  charset: string;
  damaged: boolean;
  correctedBits: number;
  notes: { finding: string; bits?: number; percent?: number }[];
  flex: {
    cycle: number;
    frame: number;
    phase: string;
    vector: number | null;
    priority: boolean;
    number: number | null;
    source: number | null;
  } | null;
  frequencyHz: number | null;
  offsetHz: number;
  qualityDb: number;
  inverted: boolean;
  tones: boolean;
}

/** A name or a rule for some pages. */
export interface StoredEntry {
  /** Later entries have higher ids. */
  id: number;
  /** Digits, a pattern, or empty for any capcode. */
  capcode: string;
  function: number | undefined;
  protocol: "pocsag" | "flex" | undefined;
  text: string;
  name: string;
  agency: string;
  colour: string;
  action: "show" | "alert" | "hide";
  /** Whether the action holds against a wider entry's. docs/storage.md says what its absence means. */
  overrules?: boolean;
  /** The other columns of the list that it came from. */
  extra: [title: string, value: string][];
}

export const BLANK_ENTRY: Omit<StoredEntry, "id"> = {
  capcode: "",
  function: undefined,
  protocol: undefined,
  text: "",
  name: "",
  agency: "",
  colour: "",
  action: "show",
  extra: [],
};

/** Entries with neighbouring ids share a record: browsers take seconds to write 50,000 records one by one. */
export function blockOf(id: number): number {
  return Math.floor(id / 512);
}

/** A time of unbroken reception, in Unix milliseconds. */
export interface StoredSpan {
  from: number;
  to: number;
  /** None for an audio input. */
  band: [lowHz: number, highHz: number] | null;
}

export const MOST_SPANS = 5000;

/** Simulated pages have a store of their own, so that the demo never pushes real pages out. */
export const PAGE_STORES = ["pages", "demoPages"] as const;
export type PageStore = (typeof PAGE_STORES)[number];

export function storeFor(page: StoredPage): PageStore {
  return page.source === "demo" ? "demoPages" : "pages";
}

interface Schema extends DBSchema {
  pages: { key: number; value: StoredPage };
  demoPages: { key: number; value: StoredPage };
  entries: { key: number; value: StoredEntry[] };
  spans: { key: number; value: StoredSpan };
  /** Only in version 1. */
  names: { key: number; value: { capcode: number; name: string } };
}

export type Database = IDBPDatabase<Schema>;

export type PagesTransaction<Mode extends IDBTransactionMode = "readonly" | "readwrite"> = IDBPTransaction<
  Schema,
  typeof PAGE_STORES,
  Mode
>;

type Upgrading = IDBPTransaction<Schema, StoreNames<Schema>[], "versionchange">;

/** All steps run in one transaction, so an upgrade that is interrupted leaves the old version whole. */
async function upgrade(database: Database, from: number, transaction: Upgrading): Promise<void> {
  if (from < 1) {
    database.createObjectStore("pages", { autoIncrement: true });
    database.createObjectStore("demoPages", { autoIncrement: true });
    database.createObjectStore("names", { keyPath: "capcode" });
  }
  if (from < 2) {
    database.createObjectStore("spans", { keyPath: "from" });
    const entries = database.createObjectStore("entries");
    const blocks: StoredEntry[][] = [];
    for (const [id, { capcode, name }] of (await transaction.objectStore("names").getAll()).entries()) {
      blocks[blockOf(id)] ??= [];
      blocks[blockOf(id)]?.push({ ...BLANK_ENTRY, id, capcode: String(capcode), name });
    }
    await Promise.all(blocks.map((block, key) => entries.put(block, key)));
    database.deleteObjectStore("names");
  }
}

/**
 * `onBlocked` is called when a tab of an earlier release does not let go of the database; opening then waits for it.
 * `onClosed` is called when the browser, or a later release in another tab, takes the database away.
 */
export async function openDatabase(onBlocked: () => void, onClosed: () => void): Promise<Database> {
  const database = await openDB<Schema>(NAME, VERSION, {
    upgrade(database, from, _to, transaction) {
      // The failure reaches the caller as that of opening.
      transaction.done.catch(() => {});
      upgrade(database, from, transaction)
        .catch(() => transaction.abort())
        .catch(() => {});
    },
    blocked: onBlocked,
    blocking() {
      database.close();
      onClosed();
    },
    terminated: onClosed,
  });
  return database;
}
