import { clockText } from "../../pages/words";
import { Button, count, Notice } from "../../ui";
import { unseenAlerts } from "./alerts";

const LISTED = 5;

/** The alerts that came since the user last dismissed them, for someone who was away when they sounded. */
export function AlertList() {
  const alerts = unseenAlerts.value;
  if (alerts.length === 0) return null;
  return (
    <div class="live-past live-alerts">
      <Notice tone="error" title={count(alerts.length, "alert")}>
        {alerts.slice(0, LISTED).map(({ row, title, body }) => (
          <p key={row.id}>
            {clockText(row.receivedAt)} <b>{title}</b> <bdi class="mono">{body}</bdi>
          </p>
        ))}
        {alerts.length > LISTED && <p>The earlier ones are in the table.</p>}
      </Notice>
      <Button
        variant="quiet"
        small
        icon="close"
        aria-label="Dismiss the alerts"
        onClick={() => (unseenAlerts.value = [])}
      />
    </div>
  );
}
