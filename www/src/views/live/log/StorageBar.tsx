import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { archive, clearPages, DEFAULT_LIMIT, limit, setLimit, survey, unsaved } from "../../../storage/archive";
import { keeping, storageProblem } from "../../../storage/database";
import { changeEntries, entries, entriesLoaded } from "../../../storage/entries";
import { sizeOf } from "../../../storage/extent";
import { clearSpans } from "../../../storage/spans";
import { Button, Checkbox, count, SelectField } from "../../../ui";
import { total } from "./rows";
import { exported } from "./view-state";

const LIMITS = [10_000, 100_000, DEFAULT_LIMIT, 10_000_000];

/** What the user has asked for, and is being asked about. */
type Wish = { to: "clear" } | { to: "keep-nothing" } | { to: "limit"; most: number };

const TITLES = { clear: "Clear the log", "keep-nothing": "Erase what is stored", limit: "Lower the limit" };

/** Counts afresh, so that no question is put on what this tab merely remembers. */
const recount = () => Promise.all([survey(), entriesLoaded]);

function Question({ wish, onDone }: { wish: Wish; onDone: () => void }) {
  const [phase, setPhase] = useState<"counting" | "asking" | "deleting">("counting");
  const question = useRef<HTMLFieldSetElement>(null);
  useLayoutEffect(() => {
    question.current?.querySelector<HTMLElement>("button:last-child")?.focus();
    void recount().then(() => setPhase("asking"));
  }, []);

  // An answer acts on what was counted for its label, and on nothing that has come since.
  const [stored, inMemory, ids] = [archive.value, unsaved.value, [...entries.value.keys()]];
  const [pages, names] = [count(total.value, "page"), count(ids.length, "name")];
  const clear = () => Promise.all([clearPages(stored, inMemory), clearSpans()]);
  const answer = (label: string, act: () => Promise<unknown>) => (
    <Button
      small
      onClick={() => {
        setPhase("deleting");
        void act().then(onDone);
      }}
    >
      {label}
    </Button>
  );
  const exportNote = exported.value !== undefined && `Your last export held ${count(exported.value, "page")}.`;

  let body: ComponentChildren;
  if (phase !== "asking") {
    body = <span>{phase === "counting" ? "Counting the pages." : "Deleting."}</span>;
  } else if (wish.to === "limit") {
    const beyond = count(Math.max(0, sizeOf(stored.pages) - wish.most), "page");
    body = (
      <>
        <span>The oldest pages are beyond that limit. This cannot be undone. {exportNote}</span>
        {answer(`Delete ${beyond}`, () => setLimit(wish.most))}
      </>
    );
  } else {
    const keepNothing = () => {
      const cleared = clear();
      keeping.set(false);
      return cleared;
    };
    body = (
      <>
        <span>
          The alerts and the saved signal go too.{" "}
          {wish.to === "keep-nothing" && ids.length > 0 && "Your names last until this tab closes. "}
          This cannot be undone. {exportNote}
        </span>
        {wish.to === "keep-nothing"
          ? answer(`Delete ${pages} and ${names}`, keepNothing)
          : answer(`Delete ${pages}`, clear)}
        {wish.to === "clear" &&
          ids.length > 0 &&
          answer(`Delete pages and ${names}`, () => Promise.all([clear(), changeEntries({ remove: ids })]))}
      </>
    );
  }
  return (
    <fieldset ref={question} class="cluster" aria-label={TITLES[wish.to]}>
      {body}
      <Button key="cancel" small variant="quiet" disabled={phase === "deleting"} onClick={onDone}>
        Cancel
      </Button>
    </fieldset>
  );
}

/** What is kept on the device, and the ways to keep less. Each asks before it erases anything. */
export function StorageBar() {
  const keep = keeping.value;
  const [wish, setWish] = useState<Wish>();
  const asker = useRef<Element | null>(null);
  const ask = (wished: Wish | undefined) => {
    asker.current = document.activeElement;
    setWish(wished);
  };
  const answered = () => {
    setWish(undefined);
    if (asker.current instanceof HTMLElement) asker.current.focus();
  };

  const chooseKeeping = async (nothing: boolean) => {
    if (!nothing) {
      setWish(undefined);
      return keeping.set(true);
    }
    ask({ to: "keep-nothing" });
    await recount();
    if (total.value + entries.value.size > 0) return;
    keeping.set(false);
    answered();
  };
  const chooseLimit = async (most: number) => {
    ask({ to: "limit", most });
    await recount();
    if (sizeOf(archive.value.pages) > most) return;
    limit.set(most);
    answered();
  };
  const limits = [...new Set([...LIMITS, limit.value])].sort((a, b) => a - b);
  // What cannot be counted must not be erased.
  const isUncounted = !archive.value.seen && storageProblem.value !== undefined;

  return (
    <div class="live-storage cluster">
      <Checkbox
        label="Don’t save history"
        checked={!keep || wish?.to === "keep-nothing"}
        disabled={keep && isUncounted}
        onChange={chooseKeeping}
      />
      {keep && (
        <SelectField
          label="Limit of the log"
          hideLabel
          disabled={isUncounted}
          value={wish?.to === "limit" ? wish.most : limit.value}
          options={limits.map((value) => ({ value, label: `Up to ${count(value, "page")}` }))}
          onChange={chooseLimit}
        />
      )}
      <span class="muted">
        {keep
          ? "Pages and names are kept on this device only."
          : "Nothing is stored. Pages and names last until this tab closes."}
      </span>
      <Button
        small
        aria-expanded={wish?.to === "clear"}
        onClick={() => ask(wish?.to === "clear" ? undefined : { to: "clear" })}
      >
        Clear
      </Button>
      {wish && <Question key={wish.to} wish={wish} onDone={answered} />}
    </div>
  );
}
