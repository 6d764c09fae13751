import { AlarmState } from "../../names/AlarmState";
import { askToNotify, raiseAlarm } from "../../names/alarm";
import { usePart } from "../../state/watch";
import { keeping } from "../../storage/database";
import { entries, entriesLoaded } from "../../storage/entries";
import { StorageNotice } from "../../storage/StorageNotice";
import { Button, Panel, ViewHeader } from "../../ui";
import { EntryTable } from "./EntryTable";
import { persistent } from "./editing";
import { OutcomeNotice } from "./OutcomeNotice";
import "../../pages/pages.css";
import "./capcodes.css";

/** The view does not wait longer than this for the entries, so that it can say what keeps them. */
const PATIENCE_MS = 1000;

export const prepare = () => Promise.race([entriesLoaded, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);

async function testAlarm(): Promise<void> {
  await askToNotify();
  raiseAlarm("Test of PagerLab's alert", "A page that calls for an alert looks and sounds like this.");
}

function Alerts() {
  const actions = (
    <Button small icon="play" onClick={testAlarm}>
      Test
    </Button>
  );
  return (
    <Panel title="Alerts" actions={actions}>
      <div class="entry-alerts stack">
        <p>
          While <a href="#/live">Live</a> receives, even in a hidden tab, a page whose entry says Alert plays a sound
          and shows a notification.
        </p>
        <p>
          <b>This is no substitute for a real pager.</b> A weak signal, a sleeping computer or a muted loudspeaker loses
          an alert. Never rely on it where a life or a duty depends on the call.
        </p>
        <AlarmState />
      </div>
    </Panel>
  );
}

function Keeping() {
  const [keep, safe, none] = [keeping.value, persistent.value, usePart(() => entries.value.size === 0)];
  if (none) return null;
  return (
    <p class="field-hint">
      {!keep
        ? "Live is set to keep nothing, so these entries last until this tab closes."
        : safe
          ? "The entries are kept on this device, and the browser will not delete them to make room."
          : "The entries are kept on this device. The browser may delete them if space runs out, so export a copy."}
    </p>
  );
}

export default function Capcodes() {
  return (
    <div class="stack">
      <ViewHeader title="Names and alerts">
        A capcode is a pager's number. Name the ones that you know, be called for some, and hide others. A name alone
        never silences an alert.
      </ViewHeader>
      <StorageNotice>Changes last only until this tab closes.</StorageNotice>
      <OutcomeNotice />
      <EntryTable />
      <Keeping />
      <Alerts />
    </div>
  );
}
