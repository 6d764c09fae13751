/** What has been typed into entries' forms and not saved. It lasts while other entries, or other views, are looked at. */
import { signal } from "@preact/signals";
import type { StoredEntry } from "../../storage/format";

/** The id of the draft of an entry that does not exist yet. */
export const NEW = -1;

/** By id, and only the fields that were touched, so that saving does not undo what another tab did to the others. */
export const drafts = signal<ReadonlyMap<number, Partial<StoredEntry>>>(new Map());

export function changeDraft(id: number, part: Partial<StoredEntry>): void {
  drafts.value = new Map(drafts.value).set(id, { ...drafts.value.get(id), ...part });
}

export function dropDraft(id: number): void {
  drafts.value = new Map([...drafts.value].filter(([other]) => other !== id));
}
