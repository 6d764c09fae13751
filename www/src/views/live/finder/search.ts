/** Scan for channels: steps the dongle through a region's bands, round after round. Readings pace it, so it needs no timer. */

import { signal } from "@preact/signals";
import type { Mode } from "#receiver";
import { OFF_CENTRE_HZ } from "../../../devices/dongle/tuning";
import { EVERYWHERE, homeRegion, REGIONS, rangesOf } from "../../../devices/regions";
import { changeTuning, settings } from "../../../devices/settings";
import { sameChannel } from "../../../pages/row";
import { watch } from "../../../state/watch";
import type { Reading } from "../decoder/decoder";
import { type LogRow, latestRows } from "../log/rows";
import { monitoring } from "../monitoring";
import { connectDongle } from "../session";
import { searchedHz } from "../source";
import { activeSource, fault, reading } from "../state";
import { placeBand, stopsOver } from "./placing";

/** A FLEX transmitter that is on at all is heard within one frame, of 1.9 s. */
const QUIET_SECONDS = 2;
/** Where there is a carrier. POCSAG 512 takes 2.2 s from the start of its preamble to its second sync word. */
const CARRIER_SECONDS = 5;
/** Where a pager is on the air, so that it can end its page. */
const PAGER_SECONDS = 6;

/** A channel on which sync was decoded. */
export interface Channel {
  hz: number;
  modes: Mode[];
  /** Over the noise, when it was last heard. */
  levelDb: number;
  /** In Unix milliseconds. */
  heardAt: number;
}

export interface Search {
  running: boolean;
  /** The frequency of each page that came while it ran. */
  pagesHz: number[];
  /** The tunings of one round. */
  stops: number[];
  /** How many stops have been left behind, in all rounds. */
  done: number;
  /** Whether it is staying at this stop for a carrier. */
  lingering: boolean;
  /** Lowest first. */
  channels: Channel[];
  /** Carriers that stayed on for all their time and never showed sync. Later rounds do not wait for them. */
  notPagers: number[];
  /** When the signal of this stop began, and the carriers without sync that have been on since it was first judged. */
  visit?: { since: number; steadyHz?: number[] };
}

/** The search that is running, or the last one until it is closed. */
export const search = signal<Search | undefined>(undefined);

export function chosenRegion(): string {
  const { region } = monitoring.value;
  return [EVERYWHERE, ...REGIONS.map(({ name }) => name)].find((name) => name === region) ?? homeRegion();
}

const isAmong = (channelsHz: number[], hz: number) => channelsHz.some((known) => sameChannel(known, hz));

function change(part: Partial<Search>): void {
  const now = search.value;
  if (now) search.value = { ...now, ...part };
}

function goTo(stops: number[], done: number): void {
  change({ stops, done, lingering: false, visit: undefined });
  searchedHz.value = stops[done % stops.length];
}

const startRound = () => goTo(stopsOver(rangesOf(chosenRegion()), settings.value.tuning.sampleRate), 0);

/** Call it during a click: it asks for the dongle if that is not running. */
export async function findPagers(): Promise<void> {
  if (activeSource.value !== "dongle" && !(await connectDongle())) return;
  if (activeSource.value !== "dongle") return;
  stopSearch();
  search.value = {
    running: true,
    pagesHz: [],
    stops: [],
    done: 0,
    lingering: false,
    channels: [],
    notPagers: [],
  };
  startRound();
  steer();
}

/** The dongle goes back to the frequency of the settings. */
export function stopSearch(): void {
  change({ running: false });
  searchedHz.value = undefined;
}

/** Call it during a click. Tunes to a channel, and to as many of the others as fit into the band with it. */
export function listenThere({ hz }: Channel): void {
  const all = search.value?.channels.map((channel) => channel.hz) ?? [];
  changeTuning({ frequencyHz: placeBand(hz, all, settings.value.tuning.sampleRate) });
  stopSearch();
  if (activeSource.value !== "dongle") void connectDongle();
}

function withStations(channels: Channel[], { stations }: Reading): Channel[] {
  const heard = stations.flatMap(({ hz, mode, levelDb, onAir }): Channel[] => {
    const known = channels.find((channel) => sameChannel(channel.hz, hz));
    if (known && !onAir) return [];
    return [{ hz, levelDb, heardAt: Date.now(), modes: [...new Set([...(known?.modes ?? []), mode])] }];
  });
  const others = channels.filter(
    (channel) =>
      !isAmong(
        heard.map(({ hz }) => hz),
        channel.hz,
      ),
  );
  return [...others, ...heard].sort((a, b) => a.hz - b.hz);
}

function onReading(latest: Reading | undefined): void {
  const now = search.value;
  if (!now || latest?.stream.kind !== "iq") return;
  // Readings of the stop before are still on their way for a moment.
  if (!sameChannel(latest.stream.centreHz + OFF_CENTRE_HZ, searchedHz.value ?? 0)) return;
  const visit = { since: latest.heardSeconds, ...now.visit };
  const seconds = latest.heardSeconds - visit.since;
  const untried = latest.unreadHz.filter((hz) => !isAmong(now.notPagers, hz));
  if (seconds >= QUIET_SECONDS) visit.steadyHz = (visit.steadyHz ?? untried).filter((hz) => isAmong(untried, hz));
  const paging = latest.stations.some(({ onAir }) => onAir);
  const stay = paging ? PAGER_SECONDS : untried.length > 0 ? CARRIER_SECONDS : QUIET_SECONDS;
  change({ channels: withStations(now.channels, latest), lingering: stay > QUIET_SECONDS, visit });
  if (seconds < stay) return;
  change({ notPagers: [...now.notPagers, ...(visit.steadyHz ?? [])] });
  goOn();
}

function onPages(rows: readonly LogRow[]): void {
  change({
    pagesHz: (search.value?.pagesHz ?? []).concat(rows.map(({ reception }) => reception.signal.frequency_hz ?? 0)),
  });
}

function goOn(): void {
  if (search.value?.running) goTo(search.value.stops, search.value.done + 1);
}

/** Follows the dongle and the settings until the search stops. */
function steer(): void {
  const endings = [
    watch(() => reading.value, onReading),
    watch(() => latestRows.value, onPages),
    watch(() => activeSource.value, stopSearch),
    watch(() => settings.value.tuning.frequencyHz, stopSearch),
    watch(() => `${settings.value.tuning.sampleRate} ${chosenRegion()}`, startRound),
    // A band that this tuner cannot reach is passed over.
    watch(
      () => fault.value,
      (cause) => cause?.kind === "no-lock" && goOn(),
    ),
    watch(
      () => search.value?.running,
      () => {
        for (const end of endings) end();
      },
    ),
  ];
}
