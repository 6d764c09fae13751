import { useMemo, useRef, useState } from "preact/hooks";
import { useUrlParam } from "../../state/route";
import { entries } from "../../storage/entries";
import { BLANK_ENTRY, type StoredEntry } from "../../storage/format";
import { Button, Icon, Panel, SelectField } from "../../ui";
import { drafts, NEW } from "./drafts";
import { EntryForm } from "./EntryForm";
import { EntryGrid } from "./EntryGrid";
import { countEntries, edit, editMany, exportList, importList } from "./editing";
import { ACTION_OPTIONS, ACTIONS, type Action, found, sorted } from "./finding";

const ANY = "";

/** For the capcodes that Live's demo sends to. */
const EXAMPLE = `capcode,name,agency,colour,action,text
1234567,Front desk,Example,blue,show,
142????,Crews,Example,red,show,
1420999,Duty officer,Example,red,alert,
224,Weather beacon,Example,,hide,
,Pump faults,Example,orange,alert,pump & restarted
`;

function Empty() {
  return (
    <div class="page-empty entry-empty">
      <p>
        No entries yet. Add one, or import PDW's <code>filters.ini</code>, PagerMon's CSV, a Dutch P2000 list or any
        table of capcodes and names.
      </p>
      <Button small onClick={() => importList(new File([EXAMPLE], "the example for Live's demo"))}>
        Import an example
      </Button>
    </div>
  );
}

/** Things to do to all the entries that are listed. */
function Bulk({ listed }: { listed: StoredEntry[] }) {
  const many = countEntries(listed.length);
  const setAll = (action: Action) => {
    const changed = listed.filter((entry) => entry.action !== action || entry.overrules === false);
    void editMany(
      changed.map((entry) => ({ ...entry, action, overrules: undefined })),
      { tone: "success", title: `Set ${many} to ${ACTIONS[action]}` },
    );
  };
  const remove = () => edit({ remove: listed.map(({ id }) => id) }, { tone: "success", title: `Deleted ${many}` });
  return (
    <fieldset class="entry-bulk cluster" aria-label="All the listed entries">
      <span class="muted">Set all to</span>
      {ACTION_OPTIONS.map(({ value, label }) => (
        <Button key={value} small variant="quiet" aria-label={`Set all to ${label}`} onClick={() => setAll(value)}>
          {label}
        </Button>
      ))}
      <Button small variant="quiet" onClick={remove}>
        Delete {many}
      </Button>
    </fieldset>
  );
}

export function EntryTable() {
  const all = entries.value;
  const [search, setSearch] = useUrlParam("search");
  const [action, setAction] = useState<Action>();
  const [chosen, choose] = useState<{ id: number; isClicked: boolean }>();
  const table = useRef<HTMLDivElement>(null);
  const inOrder = useMemo(() => sorted(all), [all]);
  const listed = useMemo(() => found(inOrder, search, action), [inOrder, search, action]);
  const blank = { ...BLANK_ENTRY, id: NEW, overrules: false, capcode: /^\d+$/.test(search) ? search : "" };
  const selected = chosen && (chosen.id === NEW ? blank : all.get(chosen.id));

  const close = () => {
    choose(undefined);
    table.current?.querySelector<HTMLElement>(".page-filters button")?.focus({ preventScroll: true });
  };
  const onFile = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    if (input.files?.[0]) importList(input.files[0]);
    // The same file may be chosen again once it has been mended.
    input.value = "";
  };
  const actions = (
    <>
      <span class="page-count">
        {listed.length < all.size && `${listed.length.toLocaleString("en")} of `}
        {countEntries(all.size)}
      </span>
      <label class="button plain small entry-import">
        <Icon name="upload" />
        Import a list
        <input type="file" class="visually-hidden" onChange={onFile} />
      </label>
      <Button small icon="download" disabled={all.size === 0} onClick={exportList}>
        Export
      </Button>
    </>
  );

  return (
    <Panel title="Entries" actions={actions}>
      <div ref={table} class="page-table stack">
        <div class="page-filters entry-filters">
          <label class="page-search">
            <Icon name="search" />
            <input
              type="search"
              aria-label="Search entries"
              placeholder="Search capcode, name or agency"
              value={search}
              onInput={(event) => setSearch(event.currentTarget.value)}
            />
          </label>
          <SelectField<Action | typeof ANY>
            label="Filter by action"
            hideLabel
            value={action ?? ANY}
            options={[{ value: ANY, label: "All actions" }, ...ACTION_OPTIONS]}
            onChange={(value) => setAction(value || undefined)}
          />
          <Button
            variant={selected ? "plain" : "primary"}
            icon="plus"
            onClick={() => choose({ id: NEW, isClicked: true })}
          >
            {drafts.value.has(NEW) && chosen?.id !== NEW ? "Add an entry (draft)" : "Add an entry"}
          </Button>
        </div>
        <div class="page-split">
          <div class="entry-lines">
            {listed.length > 0 ? (
              <>
                <EntryGrid
                  entries={listed}
                  search={`${action} ${search}`}
                  selectedId={chosen?.id}
                  onSelect={(id, isClicked) => choose(id === undefined ? undefined : { id, isClicked })}
                />
                <Bulk listed={listed} />
              </>
            ) : all.size > 0 ? (
              <p class="page-empty">No entry matches.</p>
            ) : (
              <Empty />
            )}
          </div>
          {selected && <EntryForm key={selected.id} entry={selected} isClicked={chosen.isClicked} onClose={close} />}
        </div>
      </div>
    </Panel>
  );
}
