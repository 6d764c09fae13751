import { megahertz, modeLabel, sameChannel } from "../../pages";
import { Button } from "../../ui";
import { listen, listening } from "./listening";
import { logFilter } from "./log/view-state";
import { reading, receivingFrom } from "./state";

/** Every paging carrier that has been heard in the band. */
export function Stations() {
  const { stream, stations = [] } = reading.value ?? {};
  const listeningHz = listening.value?.hz;
  const filter = logFilter.value;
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
        const heard = sameChannel(hz, listeningHz ?? Number.NaN);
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
                aria-pressed={heard}
                disabled={!receivingFrom.value}
                onClick={() => listen(heard ? undefined : hz)}
              >
                Listen
              </Button>
              <Button
                variant="quiet"
                small
                aria-label={`Only its pages: ${name}`}
                aria-pressed={only}
                onClick={() => (logFilter.value = { ...filter, channelHz: only ? undefined : hz })}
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
