import { rules } from "../../names/verdicts";
import type { StoredEntry } from "../../storage/format";
import { Checkbox, Notice } from "../../ui";
import { alertsOver, listOf, overrulings } from "./overruling";

interface OverruleFieldProps {
  draft: StoredEntry;
  onChange: (overrules: boolean | undefined) => void;
}

/** What a wider entry does to this one's pages, and the choice to overrule it. */
export function OverruleField({ draft, onChange }: OverruleFieldProps) {
  const { id, action, overrules } = draft;
  if (action === "alert") {
    const silencers = overrulings.value.get(id)?.filter((other) => other.action !== "alert");
    return silencers?.length ? <Notice tone="warning">This alert is overruled for {listOf(silencers)}.</Notice> : null;
  }
  const alerts = alertsOver(draft);
  if (alerts.length > 0) {
    const silences = overrules ?? action === "hide";
    return (
      <Checkbox
        label={`Overrule the alert on ${listOf(alerts)}`}
        hint={silences ? "These pages will not call you." : "These pages still call you."}
        checked={silences}
        onChange={onChange}
      />
    );
  }
  if (action === "hide" || !rules.value.hide) return null;
  return (
    <Checkbox
      label="Show them even if a wider entry hides them"
      checked={overrules !== false}
      onChange={(lifts) => onChange(lifts ? undefined : false)}
    />
  );
}
