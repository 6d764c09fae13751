import { createStore } from "../shell/store";
import { keeping, read, write } from "./database";

export type Names = ReadonlyMap<number, string>;

export const LONGEST_NAME = 60;

/** The names that the user has given to capcodes. */
export const names = createStore<Names>(new Map());

const loaded = read((database) => database.getAll("names")).then((stored = []) => {
  if (stored.length === 0) return;
  names.set(new Map([...stored.map(({ capcode, name }) => [capcode, name] as const), ...names.get()]));
});

/** An empty name removes the old one. */
export function setName(capcode: number, typed: string): void {
  const name = typed.trim();
  const changed = new Map(names.get());
  if (name) changed.set(capcode, name);
  else changed.delete(capcode);
  names.set(changed);
  if (!keeping.get()) return;
  void write((database) => (name ? database.put("names", { capcode, name }) : database.delete("names", capcode)));
}

/** Makes the device hold all the names in use, or none, as `keeping` says. */
export async function storeNames(): Promise<void> {
  await loaded;
  await write(async (database) => {
    const { store, done } = database.transaction("names", "readwrite");
    const kept = keeping.get() ? [...names.get()] : [];
    await Promise.all([store.clear(), ...kept.map(([capcode, name]) => store.put({ capcode, name })), done]);
  });
}

export async function clearNames(): Promise<void> {
  await loaded;
  names.set(new Map());
  await storeNames();
}
