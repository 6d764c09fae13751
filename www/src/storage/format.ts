/**
 * What is kept on the device. Every later release must open this, so these types stand apart from the receiver's:
 * a field may be added as optional, and any other change needs a new version with a step in `upgrade`.
 */
import { type DBSchema, type IDBPDatabase, openDB } from "idb";

const NAME = "pagerlab";
const VERSION = 1;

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

export interface StoredName {
  capcode: number;
  name: string;
}

/** Simulated pages have a store of their own, so that the demo never pushes real pages out. */
export const PAGE_CAPS = { pages: 20_000, demoPages: 200 };
export type PageStore = keyof typeof PAGE_CAPS;
export const PAGE_STORES = Object.keys(PAGE_CAPS) as PageStore[];

export function storeFor(page: StoredPage): PageStore {
  return page.source === "demo" ? "demoPages" : "pages";
}

interface Schema extends DBSchema {
  pages: { key: number; value: StoredPage };
  demoPages: { key: number; value: StoredPage };
  names: { key: number; value: StoredName };
}

export type Database = IDBPDatabase<Schema>;

function upgrade(database: Database, from: number): void {
  if (from < 1) {
    database.createObjectStore("pages", { autoIncrement: true });
    database.createObjectStore("demoPages", { autoIncrement: true });
    database.createObjectStore("names", { keyPath: "capcode" });
  }
}

/** `onClosed` is called when the browser, or a later release in another tab, takes the database away. */
export async function openDatabase(onClosed: () => void): Promise<Database> {
  const database = await openDB<Schema>(NAME, VERSION, {
    upgrade,
    blocking() {
      database.close();
      onClosed();
    },
    terminated: onClosed,
  });
  return database;
}
