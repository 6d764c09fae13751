import { modes } from "#core";
import { Checkbox, Icon, SelectField } from "../ui";
import type { Facets } from "./facets";
import { type Filter, SHOWN } from "./listing";
import { sameChannel } from "./row";
import { dayText, frequencyOf, megahertz } from "./words";

const ANY = "";

interface FilterBarProps {
  facets: Facets;
  filter: Filter;
  onChange: (change: Partial<Filter>) => void;
}

/** The carriers among the rows, and the one filtered for even if it has sent nothing yet. */
function channelChoice({ channels }: Facets, wantedHz: number | undefined) {
  const options = channels.map(({ hz, row }) => ({ value: hz, label: frequencyOf(row)?.join(" ") ?? "" }));
  const known = options.find(({ value }) => sameChannel(value, wantedHz ?? Number.NaN));
  if (wantedHz !== undefined && !known) options.push({ value: wantedHz, label: `${megahertz(wantedHz)} MHz` });
  return { options: options.sort((a, b) => a.value - b.value), value: known?.value ?? wantedHz };
}

export function FilterBar({ facets, filter, onChange }: FilterBarProps) {
  const channel = channelChoice(facets, filter.channelHz);
  const days = [...new Set([...facets.days, filter.day ?? []].flat())].sort((a, b) => b - a);
  const modeOptions = modes()
    .filter(({ mode }) => facets.modes.has(mode) || mode === filter.mode)
    .map(({ mode, label }) => ({ value: mode, label }));
  return (
    <div class="page-filters">
      <label class="page-search">
        <Icon name="search" />
        <input
          type="search"
          aria-label="Search pages"
          placeholder="Text, capcode or name"
          autocomplete="off"
          spellcheck={false}
          value={filter.search}
          onInput={(event) => onChange({ search: event.currentTarget.value })}
        />
      </label>
      {(days.length > 1 || filter.day !== undefined) && (
        <SelectField<number | typeof ANY>
          label="Filter by day"
          hideLabel
          value={filter.day ?? ANY}
          options={[
            { value: ANY, label: "All days" },
            ...days.map((day) => ({ value: day, label: dayText(day, true) })),
          ]}
          onChange={(day) => onChange({ day: day === ANY ? undefined : day })}
        />
      )}
      {channel.options.length > 0 && (
        <SelectField<number | typeof ANY>
          label="Filter by carrier"
          hideLabel
          value={channel.value ?? ANY}
          options={[{ value: ANY, label: "All carriers" }, ...channel.options]}
          onChange={(hz) => onChange({ channelHz: hz === ANY ? undefined : hz })}
        />
      )}
      <SelectField<NonNullable<Filter["mode"]> | typeof ANY>
        label="Filter by mode"
        hideLabel
        value={filter.mode ?? ANY}
        options={[{ value: ANY, label: "All modes" }, ...modeOptions]}
        onChange={(mode) => onChange({ mode: mode || undefined })}
      />
      <SelectField
        label="Filter by kind"
        hideLabel
        value={filter.shown}
        options={Object.entries(SHOWN).map(([value, label]) => ({ value: value as Filter["shown"], label }))}
        onChange={(shown) => onChange({ shown })}
      />
      <Checkbox
        label="Fold repeats"
        checked={filter.foldRepeats}
        onChange={(foldRepeats) => onChange({ foldRepeats })}
      />
    </div>
  );
}
