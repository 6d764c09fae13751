/** The choices for long listening. They have a key of their own, which a tab of the first release does not rewrite. */
import { Remembered } from "../../state/remembered";

export interface Monitoring {
  /** Whether a dongle that was receiving starts again after a reload. */
  resume: boolean;
  /** The region whose bands Scan for channels searches; none until the user has chosen. */
  region: string | undefined;
}

function revive(stored: unknown): Monitoring {
  const { resume, region } = Object(stored) as Record<string, unknown>;
  return { resume: resume === true, region: typeof region === "string" ? region : undefined };
}

export const monitoring = new Remembered("pagerlab.monitor", revive, { shared: true });

export function changeMonitoring(change: Partial<Monitoring>): void {
  monitoring.change((old) => ({ ...old, ...change }));
}
