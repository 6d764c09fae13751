/** Which received pages call the user. */
import { signal } from "@preact/signals";
import { pageIdentity, printable } from "#core";
import { raiseAlarm } from "../../names/alarm";
import { recipientsOf } from "../../names/recipients";
import { rules, rulesInForce, verdictOf } from "../../names/verdicts";
import { REPEAT_SECONDS } from "../../pages/catalogue";
import { currentReader } from "../../pages/reader";
import type { LogRow } from "./log";
import { settings } from "./settings";

const MOST_UNSEEN = 100;
const LOST = "\uFFFD";

export interface Alert {
  row: LogRow;
  title: string;
  body: string;
}

/** The alerts that the user has not dismissed, newest first. */
export const unseenAlerts = signal<readonly Alert[]>([]);

let recent: LogRow[] = [];

/**
 * Whether `later` tells nothing that `first` did not. A damaged copy is a repeat if most of it came through and all of
 * that agrees. A whole copy of a damaged page is news.
 */
function repeats(row: LogRow, earlier: LogRow): boolean {
  const [later, first] = [row.reception.page, earlier.reception.page];
  if (row.simulated !== earlier.simulated) return false;
  if (!later.damaged) return !first.damaged && pageIdentity(later) === pageIdentity(first);
  if (pageIdentity({ ...later, text: first.text }) !== pageIdentity(first)) return false;
  const [letters, known] = [[...later.text], [...first.text]];
  const agreeing = letters.filter((letter, place) => letter !== LOST && letter === known[place]).length;
  const lost = letters.filter((letter) => letter === LOST).length;
  return later.text === first.text || (agreeing + lost === letters.length && 2 * agreeing > known.length);
}

function alertFor(row: LogRow, name: string | undefined): Alert {
  const { page } = row.reception;
  const who = name ?? (recipientsOf(row).join(", ") || "Address lost");
  const marks = [row.simulated && "Simulated", page.damaged && "Damaged page"].filter(Boolean).join(", ");
  const text = page.kind === "tone" ? "Tone only" : page.text.split("\n").map(printable).join("\n");
  const caution = page.damaged ? "\nPart of it is lost or may be wrong." : "";
  return { row, title: marks ? `${marks}: ${who}` : who, body: text + caution };
}

export async function alertOn(rows: LogRow[]): Promise<void> {
  await rulesInForce();
  if (!rules.value.alert) return;
  const reader = await currentReader(settings.value.charset);
  for (const row of rows) {
    const { action, name } = verdictOf(reader.shown(row));
    if (action !== "alert") continue;
    recent = recent.filter(({ receivedAt }) => Math.abs(row.receivedAt - receivedAt) <= 1000 * REPEAT_SECONDS);
    if (recent.some((first) => repeats(row, first))) continue;
    recent.push(row);
    const alert = alertFor(reader.shown(row), name);
    unseenAlerts.value = [alert, ...unseenAlerts.value].slice(0, MOST_UNSEEN);
    raiseAlarm(alert.title, alert.body);
  }
}
