import { heardCarriers, megahertz, modeLabel, sameChannel } from "../../pages";
import { useStore } from "../../state/store";
import { Button } from "../../ui";
import { logFilter } from "./log";
import { listen, reading, session } from "./session";

reading.subscribe(() => {
  const carriers = reading.get()?.stations.map(({ hz }) => hz) ?? [];
  // The table is drawn again only when a name changes.
  if (carriers.map(megahertz).join() !== heardCarriers.get().map(megahertz).join()) heardCarriers.set(carriers);
});

/** Every paging carrier that has been heard in the band. */
export function Stations() {
  const { stream, stations = [] } = useStore(reading) ?? {};
  const { phase, listeningHz } = useStore(session);
  const filter = useStore(logFilter);
  if (stream?.kind !== "iq") return null;
  if (stations.length === 0) {
    return (
      <p class="live-no-stations muted">
        No paging carrier yet. The whole band is searched, and a channel can be quiet for minutes. If none comes, check
        the antenna and the frequency.
      </p>
    );
  }
  return (
    <ul class="live-stations" aria-label="Carriers">
      {stations.map(({ hz, mode, onAir, levelDb }, index) => {
        const listening = sameChannel(hz, listeningHz ?? Number.NaN);
        const only = sameChannel(hz, filter.channelHz ?? Number.NaN);
        const name = `${megahertz(hz)} MHz`;
        return (
          <li key={index} data-on-air={onAir}>
            <span class="live-station-frequency">
              <span class="live-lamp" role="img" aria-label={onAir ? "On air" : "Silent"} /> {name}
            </span>
            <span class="live-station-mode">
              {modeLabel(mode)} <span class="muted">{Math.round(levelDb)} dB</span>
            </span>
            <span class="live-station-actions">
              <Button
                variant="quiet"
                small
                aria-label={`Listen to ${name}`}
                aria-pressed={listening}
                disabled={phase !== "receiving"}
                onClick={() => listen(listening ? undefined : hz)}
              >
                Listen
              </Button>
              <Button
                variant="quiet"
                small
                aria-label={`Only its pages: ${name}`}
                aria-pressed={only}
                onClick={() => logFilter.set({ ...filter, channelHz: only ? undefined : hz })}
              >
                Only its pages
              </Button>
            </span>
          </li>
        );
      })}
    </ul>
  );
}
