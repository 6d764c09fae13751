import { clockText, dayText } from "../../pages/words";
import { Button, count, Notice } from "../../ui";
import { alerts, dismissAlerts } from "./alerts";

const LISTED = 5;

/** The alerts that came since the user last dismissed them, for someone who was away when they sounded. */
export function AlertList() {
  const { unread } = alerts.value;
  if (unread.length === 0) return null;
  return (
    <div class="live-past live-alerts">
      <Notice tone="error" title={count(unread.length, "alert")}>
        {unread.slice(0, LISTED).map(({ receivedAt, title, body }, place) => (
          <p key={unread.length - place}>
            {dayText(receivedAt)}, {clockText(receivedAt)} <b>{title}</b> <bdi class="mono">{body}</bdi>
          </p>
        ))}
        {unread.length > LISTED && <p>The earlier ones are in the table.</p>}
      </Notice>
      <Button
        variant="quiet"
        small
        icon="close"
        aria-label="Dismiss the alerts"
        onClick={() => dismissAlerts(unread)}
      />
    </div>
  );
}
