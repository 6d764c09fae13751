// The page's modules in Node, on a database in memory. Each tab has modules of its own, as in a browser.

import "fake-indexeddb/auto";
import { readFileSync } from "node:fs";
import { beforeEach, onTestFinished, vi } from "vitest";
import type { StoredPage } from "../../www/src/storage/format";
import VERSION_1 from "../fixtures/log-version-1.json" with { type: "json" };

const compiled = (name: string) =>
  new WebAssembly.Module(readFileSync(new URL(`../../www/generated/${name}/pagerlab_bg.wasm`, import.meta.url)));
const [core, reader, receiver] = [compiled("core"), compiled("reader"), compiled("receiver")];

beforeEach(() => {
  const items = new Map<string, string>();
  vi.stubGlobal("indexedDB", new IDBFactory());
  vi.stubGlobal("localStorage", {
    getItem: (key: string) => items.get(key) ?? null,
    setItem: (key: string, value: string) => items.set(key, value),
    removeItem: (key: string) => items.delete(key),
  });
  vi.stubGlobal("addEventListener", () => {});
  vi.stubGlobal("location", { hash: "" });
});

// The tabs of one test must not hear those of the next.
vi.stubGlobal(
  "BroadcastChannel",
  class extends BroadcastChannel {
    constructor(name: string) {
      super(name);
      onTestFinished(() => this.close());
    }
  },
);

/** What is imported from now on belongs to a new tab. */
export async function openTab() {
  vi.resetModules();
  (await import("#core")).initSync({ module: core });
  (await import("#reader")).initSync({ module: reader });
  (await import("#receiver")).initSync({ module: receiver });
}

/** Pages a minute apart, whose texts count from `first`. */
export function numberedPages(count: number, first = 0): StoredPage[] {
  const sample = VERSION_1.pages[0] as StoredPage;
  return Array.from({ length: count }, (_, index) => ({
    ...sample,
    text: `Page ${first + index}.`,
    receivedAt: sample.receivedAt + 60_000 * (first + index),
  }));
}
