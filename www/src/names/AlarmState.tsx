import { Button, Notice } from "../ui";
import { askToNotify, permission, soundHeldBack } from "./alarm";
import { rules } from "./verdicts";

/** Whatever would keep an alert from reaching the user. */
export function AlarmState() {
  const { alert, failure } = rules.value;
  const [allowed, silent] = [permission.value, soundHeldBack.value];
  return (
    <>
      {failure && (
        <Notice tone="error" title="Your names and alerts are not in force">
          A part of PagerLab could not be loaded. Check the connection, then reload. <code>{failure}</code>
        </Notice>
      )}
      {alert && silent && (
        <Notice tone="warning" title="Alerts are silent until you click on this page">
          The browser plays no sound before that.
        </Notice>
      )}
      {alert && allowed !== "granted" && (
        <Notice tone="warning" title="Alerts sound, but show no notification">
          {allowed === "denied" ? (
            "Allow notifications for this site, behind the icon beside the address."
          ) : (
            <div class="cluster">
              <Button small onClick={askToNotify}>
                Allow notifications
              </Button>
            </div>
          )}
        </Notice>
      )}
    </>
  );
}
