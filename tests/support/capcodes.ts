// What the tests of names and alerts share.

import type { Page } from "@playwright/test";
import { expect } from "./fixtures";
import { notice } from "./live";
import { fileOf } from "./recordings";

/** Imports a list at `#/capcodes`, and waits for the account of it. */
export async function importList(page: Page, list: string | Buffer, name = "list.csv") {
  if (!page.url().includes("#/capcodes")) await page.goto("#/capcodes");
  // From a file: Playwright would unpack a buffer in the page, which takes seconds for a long list.
  await page.getByLabel("Import a list").setInputFiles(fileOf(name, list));
  const account = notice(page, name).filter({ hasText: /imported/i });
  await expect(account).toBeVisible();
  return account;
}

/** A list in PagerMon's form, with a pattern in every hundredth row and an alert or a hidden capcode nowhere. */
export function longList(length: number): string {
  const rows = Array.from({ length }, (_, index) => {
    const address = String(1_000_000 + 4 * index).replace(/..$/, index % 100 === 99 ? "__" : "$&");
    return `${index + 1},${address},"Station ${index}, day crew",Agency ${index % 40},fire,darkred,"{""Push"":{}}",0`;
  });
  return ["id,address,alias,agency,icon,color,pluginconf,ignore", ...rows].join("\r\n");
}

export interface Alarms {
  notifications: { title: string; body: string; hidden: boolean }[];
  sounds: number;
  questions: number;
}

/** To run in the page before its own code. It notes in `window.alarms` what the real notifications and sounds are. */
export function watchAlarms() {
  const alarms: Alarms = { notifications: [], sounds: 0, questions: 0 };
  const { start } = OscillatorNode.prototype;
  OscillatorNode.prototype.start = function (when) {
    if (this.context.state === "running") alarms.sounds++;
    else this.context.addEventListener("statechange", () => alarms.sounds++, { once: true });
    start.call(this, when);
  };
  // A browser with no screen cannot ask, so the user's answer is played here.
  let answer: NotificationPermission = "default";
  class Watched extends Notification {
    static override get permission() {
      return answer;
    }
    static override async requestPermission() {
      alarms.questions++;
      answer = "granted";
      return answer;
    }
    constructor(title: string, options?: NotificationOptions) {
      super(title, options);
      alarms.notifications.push({ title: this.title, body: this.body, hidden: document.hidden });
    }
  }
  Object.assign(window, { alarms, Notification: Watched });
}

/** To run in the page. */
export const readAlarms = () => (window as unknown as { alarms: Alarms }).alarms;
