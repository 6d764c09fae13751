import { OFF_CENTRE_HZ } from "../../../devices/dongle/tuning";
import { EVERYWHERE, REGIONS } from "../../../devices/regions";
import { megahertz, modeLabel, sameChannel } from "../../../pages";
import { clockText } from "../../../pages/words";
import { usePart } from "../../../state/watch";
import { Button, Panel, SelectField } from "../../../ui";
import { changeMonitoring } from "../monitoring";
import { type Channel, chosenRegion, findPagers, listenThere, type Search, search, stopSearch } from "./search";
import "./finder.css";

const REGION_OPTIONS = [EVERYWHERE, ...REGIONS.map(({ name }) => name)].map((name) => ({ value: name, label: name }));

function Progress({ stops, done, lingering }: Search) {
  const place = done % stops.length;
  const middle = (((stops[place] ?? 0) - OFF_CENTRE_HZ) / 1e6).toFixed(1);
  return (
    <div class="finder-progress">
      <progress aria-label="Bands searched in this round" max={stops.length} value={place + 0.5} />
      <p>
        Round {Math.floor(done / stops.length) + 1}, band {place + 1} of {stops.length}: {middle} MHz
        {lingering && <span class="muted">, staying for a carrier</span>}
      </p>
    </div>
  );
}

function ChannelLine({ channel, pagesHz }: { channel: Channel; pagesHz: number[] }) {
  const pages = pagesHz.filter((hz) => sameChannel(hz, channel.hz));
  const name = `${megahertz(channel.hz)} MHz`;
  return (
    <tr>
      <th scope="row">{name}</th>
      <td>{channel.modes.map(modeLabel).join(", ")}</td>
      <td data-label="Strength">{Math.round(channel.levelDb)} dB</td>
      <td data-label="Pages">{pages.length}</td>
      <td data-label="Heard">{clockText(channel.heardAt)}</td>
      <td>
        <Button small aria-label={`Listen there: ${name}`} onClick={() => listenThere(channel)}>
          Listen there
        </Button>
      </td>
    </tr>
  );
}

/** The search for pagers and what it found, from the press of the button until it is closed. */
export function Finder() {
  const now = search.value;
  const region = usePart(() => chosenRegion());
  if (!now) return null;
  const actions = (
    <>
      <SelectField
        label="Region"
        hideLabel
        value={region}
        options={REGION_OPTIONS}
        onChange={(region) => changeMonitoring({ region })}
      />
      <Button small onClick={now.running ? stopSearch : findPagers}>
        {now.running ? "Stop searching" : "Search again"}
      </Button>
      {!now.running && (
        <Button
          variant="quiet"
          small
          icon="close"
          aria-label="Close the search"
          onClick={() => (search.value = undefined)}
        />
      )}
    </>
  );
  return (
    <Panel title="Pagers found" actions={actions}>
      <div class="finder stack">
        {now.running && <Progress {...now} />}
        {now.channels.length > 0 && (
          <table aria-label="Channels found">
            <thead>
              <tr>
                {["Frequency", "Mode", "Strength", "Pages", "Last heard"].map((title) => (
                  <th key={title} scope="col">
                    {title}
                  </th>
                ))}
                <td />
              </tr>
            </thead>
            <tbody>
              {now.channels.map((channel, index) => (
                <ChannelLine key={index} channel={channel} pagesHz={now.pagesHz} />
              ))}
            </tbody>
          </table>
        )}
        <p class="field-hint">
          {now.channels.length === 0 && "None so far. "}A quiet channel may need minutes, so the search goes round until
          you stop it; meanwhile most pages are missed. The list of bands may be out of date.
        </p>
      </div>
    </Panel>
  );
}
