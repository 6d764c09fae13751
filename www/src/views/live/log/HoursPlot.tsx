import { useMemo, useState } from "preact/hooks";
import { megahertz } from "../../../pages";
import { clockText, dayText } from "../../../pages/words";
import { usePart } from "../../../state/watch";
import type { Period } from "../../../storage/archive";
import { spans } from "../../../storage/spans";
import { count, Disclosure } from "../../../ui";
import { receivingFrom } from "../state";
import { type ChannelHours, HOUR_MS, hoursOf, periodOf } from "./hours";
import { NEWEST, type Query } from "./sheet";
import { useSheet } from "./useSheet";
import { logFilter } from "./view-state";
import "./hours.css";

const HOURS_PER_TICK = 6;

const share = (part: number) => `${100 * part}%`;
const hourText = (ms: number) => `${String(new Date(ms).getHours()).padStart(2, "0")}:00`;

function Strip({ channel: { hz, counts, gaps }, period: [from, to] }: { channel: ChannelHours; period: Period }) {
  const name = hz === undefined ? "Audio input" : `${megahertz(hz)} MHz`;
  const [most, total] = [Math.max(...counts), counts.reduce((sum, pages) => sum + pages)];
  const summary = `${name}: ${count(total, "page")}, at most ${most} an hour, ${count(gaps.length, "gap")} in reception`;
  return (
    <>
      <p>
        <span class="mono">{name}</span> <small class="muted">up to {most} an hour</small>
      </p>
      <div class="hours-strip" role="img" aria-label={summary}>
        {gaps.map(([start, end]) => (
          <span
            key={start}
            class="hours-gap"
            title={`Not received from ${clockText(start)} to ${clockText(end)}`}
            style={{ left: share((start - from) / (to - from)), width: share((end - start) / (to - from)) }}
          />
        ))}
        {counts.map((pages, hour) => (
          <span
            key={hour}
            class="hours-bar"
            title={`${hourText(from + hour * HOUR_MS)}: ${count(pages, "page")}`}
            style={{ height: pages > 0 ? `max(2px, ${share(pages / most)})` : 0 }}
          />
        ))}
      </div>
    </>
  );
}

function Plot() {
  const day = usePart(() => logFilter.value.day);
  const received = spans.value;
  const listening = receivingFrom.value && receivingFrom.value !== "demo";
  const period = periodOf(day, Date.now());
  // The span that is going on is noted only now and then, and the time since is no gap.
  const until = (listening && received.at(-1)?.to) || Date.now();
  const query = useMemo((): Query => ({ sieve: () => "shown", period }), period);
  const sheet = useSheet(query, NEWEST, Number.POSITIVE_INFINITY);
  if (sheet.searching.value) return <p class="muted">Reading the log.</p>;
  const channels = hoursOf(sheet.rows.value, received, period, until);
  const when = day === undefined ? "the last 24 hours" : dayText(day);
  if (channels.length === 0) return <p class="muted">No pages from a dongle or an audio input in {when}.</p>;

  const hours = channels[0]?.counts.map((_, hour) => period[0] + hour * HOUR_MS) ?? [];
  return (
    <figure class="hours">
      {channels.map((channel) => (
        <Strip key={channel.hz} {...{ channel, period }} />
      ))}
      <div class="hours-axis mono" aria-hidden="true">
        {hours.map((ms) => (
          <span key={ms}>{new Date(ms).getHours() % HOURS_PER_TICK === 0 && <small>{hourText(ms)}</small>}</span>
        ))}
      </div>
      <figcaption class="muted">
        All pages of {when}, hidden ones too. <span class="hours-gap" /> The channel was not being received.
      </figcaption>
    </figure>
  );
}

export function HoursPlot() {
  const [open, setOpen] = useState(false);
  return (
    <Disclosure summary="Pages an hour" onToggle={setOpen}>
      {open && <Plot />}
    </Disclosure>
  );
}
