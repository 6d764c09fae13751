/** Which received pages call the user. */

import { printable, repeatsAlert } from "#core";
import { settings } from "../../devices/settings";
import { closeNotifications, raiseAlarm } from "../../names/alarm";
import { recipientsOf } from "../../names/recipients";
import { rules, rulesInForce, verdictOf } from "../../names/verdicts";
import { REPEAT_SECONDS } from "../../pages/catalogue";
import { currentReader } from "../../pages/reader";
import { Remembered } from "../../state/remembered";
import { keeping } from "../../storage/database";
import type { StoredPage } from "../../storage/format";
import type { LogRow } from "./log/rows";
import { fromStored, toStored } from "./log/stored";

const MOST_UNREAD = 100;

export interface Alert {
  /** In Unix milliseconds. */
  receivedAt: number;
  title: string;
  body: string;
}

interface Alerts {
  /** Those that the user has not dismissed, newest first. */
  unread: Alert[];
  /** The pages that have called lately, so that their repeats do not. */
  called: StoredPage[];
}

function revive(stored: unknown): Alerts {
  const { unread, called } = Object(stored) as Record<string, unknown>;
  const timed = (list: unknown) => (Array.isArray(list) ? list.filter((one) => Number.isFinite(one?.receivedAt)) : []);
  return {
    unread: timed(unread).filter(({ title, body }) => typeof title === "string" && typeof body === "string"),
    called: timed(called),
  };
}

/** They hold the text of pages, so they are stored only where the log is. */
export const alerts = new Remembered("pagerlab.alerts", revive, { shared: true, mayStore: () => keeping.value });

/** An alert that has come since these were shown stays. */
export function dismissAlerts(shown: readonly Alert[]): void {
  const dismissed = new Set(shown.map((alert) => JSON.stringify(alert)));
  alerts.change((old) => ({ ...old, unread: old.unread.filter((alert) => !dismissed.has(JSON.stringify(alert))) }));
}

export function forgetAlerts(): void {
  alerts.set({ unread: [], called: [] });
  closeNotifications();
}

function repeats(row: LogRow, earlier: StoredPage): boolean {
  const isSameKind = row.simulated === (earlier.source === "demo");
  return isSameKind && repeatsAlert(row.reception.page, fromStored(earlier).reception.page);
}

function alertFor(row: LogRow, name: string | undefined): Alert {
  const { page } = row.reception;
  const who = name ?? (recipientsOf(row).join(", ") || "Address lost");
  const marks = [row.simulated && "Simulated", page.damaged && "Damaged page"].filter(Boolean).join(", ");
  const text = page.kind === "tone" ? "Tone only" : page.text.split("\n").map(printable).join("\n");
  const caution = page.damaged ? "\nPart of it is lost or may be wrong." : "";
  return { receivedAt: row.receivedAt, title: marks ? `${marks}: ${who}` : who, body: text + caution };
}

export async function alertOn(rows: LogRow[]): Promise<void> {
  await rulesInForce();
  if (!rules.value.alert) return;
  const reader = await currentReader(settings.value.charset);
  for (const row of rows) {
    const { action, name } = verdictOf(reader.shown(row));
    if (action !== "alert") continue;
    const isRecent = ({ receivedAt }: StoredPage) => Math.abs(row.receivedAt - receivedAt) <= 1000 * REPEAT_SECONDS;
    if (alerts.value.called.some((first) => isRecent(first) && repeats(row, first))) continue;
    const alert = alertFor(reader.shown(row), name);
    alerts.change(({ unread, called }) => ({
      unread: [alert, ...unread].slice(0, MOST_UNREAD),
      called: [...called.filter(isRecent), toStored(row)],
    }));
    raiseAlarm(alert.title, alert.body);
  }
}
