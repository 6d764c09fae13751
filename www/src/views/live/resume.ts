/** Which dongle this tab was receiving with. The tab's own storage outlasts a reload, and no other tab sees it. */
import type { DongleIdentity } from "../../devices/dongle/picker";

/** main.tsx looks for this key, to load Live whatever view the tab opens on. */
const KEY = "pagerlab.receiving";

export function rememberDongle(identity: DongleIdentity | undefined): void {
  try {
    if (identity) sessionStorage.setItem(KEY, JSON.stringify(identity));
    else sessionStorage.removeItem(KEY);
  } catch {
    // Storage is refused, and so the choice to resume is not kept either.
  }
}

export function rememberedDongle(): DongleIdentity | undefined {
  try {
    const { model, twin } = Object(JSON.parse(sessionStorage.getItem(KEY) ?? "null"));
    return typeof model === "string" && typeof twin === "number" ? { model, twin } : undefined;
  } catch {
    return undefined;
  }
}
