/** Find pagers: steps the dongle through a region's bands, round after round. Readings pace it, so it needs no timer. */
import type { Mode } from "#receiver";
import { OFF_CENTRE_HZ } from "../../../devices/dongle/tuning";
import type { Fault } from "../../../devices/fault";
import { EVERYWHERE, homeRegion, REGIONS, rangesOf } from "../../../devices/regions";
import { sameChannel } from "../../../pages/row";
import { createStore } from "../../../state/store";
import type { Reading } from "../decoder/decoder";
import { monitoring } from "../monitoring";
import { connectDongle, reading, session } from "../session";
import { changeTuning, settings } from "../settings";
import { searchedHz } from "../source";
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
  /** In Unix milliseconds. */
  startedAt: number;
  /** The tunings of one round. */
  stops: number[];
  /** How many stops have been left behind, in all rounds. */
  done: number;
  /** Whether it is staying at this stop for a carrier. */
  lingering: boolean;
  /** Lowest first. */
  channels: Channel[];
}

/** The search that is running, or the last one until it is closed. */
export const search = createStore<Search | undefined>(undefined);

/** Carriers that stayed on for all their time and never showed sync. Later rounds do not wait for them. */
let notPagers: number[] = [];
/** When the signal of this stop began, and the carriers without sync that have been on since it was first judged. */
let visit: { since: number; steadyHz?: number[] } | undefined;
let passedOver: Fault | undefined;
let { tuning } = settings.get();

export function chosenRegion(): string {
  const { region } = monitoring.get();
  return [EVERYWHERE, ...REGIONS.map(({ name }) => name)].find((name) => name === region) ?? homeRegion();
}

const isAmong = (channelsHz: number[], hz: number) => channelsHz.some((known) => sameChannel(known, hz));

function change(part: Partial<Search>): void {
  const now = search.get();
  if (now) search.set({ ...now, ...part });
}

function goTo(stops: number[], done: number): void {
  visit = undefined;
  change({ stops, done, lingering: false });
  searchedHz.set(stops[done % stops.length]);
}

const startRound = () => goTo(stopsOver(rangesOf(chosenRegion()), settings.get().tuning.sampleRate), 0);

/** Call it during a click: it asks for the dongle if that is not running. */
export async function findPagers(): Promise<void> {
  const { source, phase } = session.get();
  if ((source !== "dongle" || phase === "stopped") && !(await connectDongle())) return;
  if (session.get().phase === "stopped") return;
  notPagers = [];
  search.set({ running: true, startedAt: Date.now(), stops: [], done: 0, lingering: false, channels: [] });
  startRound();
}

/** The dongle goes back to the frequency of the settings. */
export function stopSearch(): void {
  change({ running: false });
  searchedHz.set(undefined);
}

/** Call it during a click. Tunes to a channel, and to as many of the others as fit into the band with it. */
export function listenThere({ hz }: Channel): void {
  const all = search.get()?.channels.map((channel) => channel.hz) ?? [];
  changeTuning({ frequencyHz: placeBand(hz, all, settings.get().tuning.sampleRate) });
  stopSearch();
  if (session.get().source !== "dongle" || session.get().phase === "stopped") void connectDongle();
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

function onReading(): void {
  const [now, latest] = [search.get(), reading.get()];
  if (!now?.running || latest?.stream.kind !== "iq") return;
  // Readings of the stop before are still on their way for a moment.
  if (!sameChannel(latest.stream.centreHz + OFF_CENTRE_HZ, searchedHz.get() ?? 0)) return;
  visit ??= { since: latest.heardSeconds };
  const seconds = latest.heardSeconds - visit.since;
  const untried = latest.unreadHz.filter((hz) => !isAmong(notPagers, hz));
  if (seconds >= QUIET_SECONDS) visit.steadyHz = (visit.steadyHz ?? untried).filter((hz) => isAmong(untried, hz));
  const paging = latest.stations.some(({ onAir }) => onAir);
  const stay = paging ? PAGER_SECONDS : untried.length > 0 ? CARRIER_SECONDS : QUIET_SECONDS;
  change({ channels: withStations(now.channels, latest), lingering: stay > QUIET_SECONDS });
  if (seconds < stay) return;
  notPagers.push(...(visit.steadyHz ?? []));
  goTo(now.stops, now.done + 1);
}

reading.subscribe(onReading);

session.subscribe(() => {
  const { source, phase, fault } = session.get();
  const now = search.get();
  if (!now?.running) return;
  if (source !== "dongle" || phase === "stopped") stopSearch();
  // A band that this tuner cannot reach is passed over.
  else if (fault?.kind === "no-lock" && fault !== passedOver) {
    passedOver = fault;
    goTo(now.stops, now.done + 1);
  }
});

settings.subscribe(() => {
  const before = tuning;
  ({ tuning } = settings.get());
  if (!search.get()?.running) return;
  if (tuning.frequencyHz !== before.frequencyHz) stopSearch();
  else if (tuning.sampleRate !== before.sampleRate) startRound();
});

monitoring.subscribe(() => search.get()?.running && startRound());
