/** What the user has done to the log's table. It lasts while the view is left. */
import { signal } from "@preact/signals";
import { createFilter } from "../../../pages";
import type { LogRow } from "./rows";

export const logFilter = createFilter();
export const selection = signal<LogRow>();
/** How many pages this tab's last export held, if there has been one since the log was cleared. */
export const exported = signal<number>();
