/** The stored copy of the Live log. */
import { watch } from "../state/watch";
import { keeping, RETRY_MS, read, write } from "./database";
import { type Database, PAGE_CAPS, PAGE_STORES, type PageStore, type StoredPage, storeFor } from "./format";

let unsaved: StoredPage[] = [];
let saving = false;

// Every tab that writes also erases, so that a write under way when another tab switched cannot stay behind.
watch(
  () => keeping.value,
  () => keeping.value || void erasePages(),
);

/** Oldest first. */
export async function loadPages(): Promise<StoredPage[]> {
  const stores = await read((database) => Promise.all(PAGE_STORES.map((store) => database.getAll(store))));
  return (stores ?? []).flat().sort((a, b) => a.receivedAt - b.receivedAt);
}

/** Pages that cannot be written wait, up to the cap, and are tried again. */
export function savePages(pages: StoredPage[]): void {
  if (!keeping.value) return;
  unsaved = unsaved.concat(pages).slice(-PAGE_CAPS.pages);
  if (!saving) void flush();
}

export async function erasePages(): Promise<void> {
  unsaved = [];
  await write((database) => Promise.all(PAGE_STORES.map((store) => database.clear(store))));
}

async function flush(): Promise<void> {
  saving = true;
  for (let [first] = unsaved; first && keeping.value; [first] = unsaved) {
    const store = storeFor(first);
    const batch = new Set(unsaved.filter((page) => storeFor(page) === store));
    if (await write((database) => append(database, store, [...batch]))) {
      unsaved = unsaved.filter((page) => !batch.has(page));
    } else {
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
  unsaved = [];
  saving = false;
}

async function append(database: Database, name: PageStore, pages: StoredPage[]): Promise<void> {
  const { store, done } = database.transaction(name, "readwrite");
  const addAndTrim = async () => {
    const keys = await Promise.all(pages.map((page) => store.add(page)));
    // Keys count up by one, so the cap needs no count of the store.
    await store.delete(IDBKeyRange.upperBound((keys.at(-1) ?? 0) - PAGE_CAPS[name]));
  };
  await Promise.all([addAndTrim(), done]);
}
