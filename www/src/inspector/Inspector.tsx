import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import {
  type BitPlace,
  type Description,
  describe,
  explainWord,
  type FieldDetail,
  flip,
  type Transmission,
} from "#core";
import type { Way } from "../letters/way";
import { Disclosure } from "../ui";
import { Announcer } from "./Announcer";
import { AirLevel } from "./air/AirLevel";
import type { Trace } from "./air/traces";
import { Atlas, type Spot } from "./atlas";
import { DetailLevel } from "./detail/DetailLevel";
import { Legend } from "./Legend";
import { bitNumbers, numbering } from "./numbering";
import { type KnownPage, PageLevel } from "./PageLevel";
import type { Scene } from "./scene";
import { formatFlips, toggled, useFlips, usePlayhead, useSelection } from "./state";
import { Toolbar } from "./Toolbar";
import { WordsLevel } from "./words/WordsLevel";
import "./inspector.css";

/** The waveform with its bits; the list of codewords; one word's fields; the decoded page. */
type Level = "air" | "words" | "detail" | "pages";

interface InspectorProps extends Partial<Way> {
  /** Keep the same object for as long as it says the same: it is described anew each time it changes. */
  transmission: Transmission;
  levels?: readonly Level[];
  /** The word that is selected at first. */
  word?: number;
  /** The page that is selected at first. */
  page?: KnownPage;
  /** Given, these take the place of the flips that the inspector would keep itself. */
  flips?: readonly BitPlace[];
  onFlips?: (flips: BitPlace[]) => void;
  /** Told the transmission with its flips whenever they change. Do not pass that back as `transmission`. */
  onChange?: (flipped: Transmission) => void;
  /** Asked at every frame for the seconds played, so give it only while playing. */
  playhead?: () => number | undefined;
  /** Keeps the selection and the flips in the address. */
  inUrl?: boolean;
  /** The transmission was received: it goes into a link only when the reader asks for one. */
  received?: boolean;
  /** The words came in a link, from wherever they were received. */
  linked?: boolean;
  /** The text that received words were read from. A link then holds that, and leads to the present view. */
  dump?: string;
  /** Signals to draw under the bits on air. */
  traces?: readonly Trace[];
  /** The signal as it was received, which then takes the place of the one that is redrawn from the bits. */
  recorded?: Trace;
  /** Is told all that is shown and pointed at, so that it can draw the level "air" itself. */
  onScene?: (scene: Scene | undefined) => void;
  /** Keeps the level "air" and the legend folded away until they are asked for, or the signal has something to show. */
  foldsAir?: boolean;
  /** Further buttons for the toolbar. */
  actions?: (scene: Scene) => ComponentChildren;
  /** False for bits that came with no speed, as in a dump. */
  timed?: boolean;
}

const ALL_LEVELS: Level[] = ["air", "words", "detail", "pages"];

/** A transmission at every level, linked: what is pointed at in one lights up in all, and any bit can be flipped. */
export function Inspector(props: InspectorProps) {
  const { charset = "ascii", table, reading } = props;
  const { transmission, levels = ALL_LEVELS, inUrl = false, received = false, timed = true } = props;
  const [ownFlips, setOwnFlips] = useFlips(transmission, inUrl);
  const wanted = props.flips ?? ownFlips;
  const flipsText = formatFlips(wanted);
  const shown = useMemo(() => (flipsText ? flip(transmission, [...wanted]) : transmission), [transmission, flipsText]);
  const atlas = useMemo(() => new Atlas(describe(shown, charset, table, reading)), [shown, charset, table, reading]);
  // An address may name bits that the transmission does not have.
  const flips = useMemo(() => wanted.filter((place) => atlas.resolve(place)?.bit !== undefined), [atlas, flipsText]);
  const flipped = useMemo(() => flipsByWord(flips), [flips]);

  const [selectedSpot, setSelectedSpot] = useSelection(inUrl);
  const [pointedSpot, setPointedSpot] = useState<Spot>();
  // Not sought again after a flip, which may spoil the page's address.
  const opened = useMemo(
    () => findPage(atlas.description, props.page),
    [transmission, props.page?.capcode, props.page?.text],
  );
  const firstWord = props.word ?? opened?.words[0] ?? firstTellingWord(atlas.description);
  const selected = useMemo(
    () => atlas.resolve(selectedSpot) ?? atlas.resolve({ word: firstWord }) ?? { air: 0, spans: [] },
    [atlas, selectedSpot, firstWord],
  );
  const pointed = useMemo(() => atlas.resolve(pointedSpot), [atlas, pointedSpot]);
  const focus = pointed ?? selected;

  const explains = levels.includes("detail");
  const detail = useMemo(
    () => (explains && focus.word !== undefined ? explainWord(shown, focus.word, charset, table, reading) : undefined),
    [explains, shown, focus.word, charset, table, reading],
  );

  useOnChange(
    () => setSelectedSpot(undefined),
    [props.word, props.page && `${opened?.page.capcode} ${opened?.page.time}`, received && transmission],
  );
  const told = useRef(false);
  useLayoutEffect(() => {
    if (flipsText || told.current) props.onChange?.(shown);
    told.current = flipsText !== "";
  }, [shown, flipsText]);

  const setFlips = (next: BitPlace[]) => {
    if (!props.flips) setOwnFlips(next);
    props.onFlips?.(next);
  };
  const select = (spot: Spot) => {
    setSelectedSpot(spot);
    setPointedSpot(undefined);
  };
  const scene: Scene = {
    atlas,
    selected,
    pointed,
    focus,
    flipped,
    numbers: bitNumbers(atlas.description, numbering.value),
    timed,
    playing: usePlayhead(atlas, props.playhead),
    point: (spot) => setPointedSpot((old) => (JSON.stringify(old) === JSON.stringify(spot) ? old : spot)),
    select,
    flip(place) {
      setFlips(toggled(flips, place));
      select(place);
    },
  };

  useLayoutEffect(() => props.onScene?.(scene), [atlas, selected, pointed, flipped]);
  useLayoutEffect(() => () => props.onScene?.(undefined), []);

  const air = levels.includes("air") && (
    <AirLevel
      scene={scene}
      received={received || Boolean(props.linked)}
      traces={props.traces}
      recorded={props.recorded}
    />
  );
  const [focused, setFocused] = useState(false);
  const listed = levels.includes("pages") || levels.includes("words");
  return (
    <div
      class="inspector"
      style={{ "--bits": atlas.width }}
      onFocusIn={() => setFocused(true)}
      onFocusOut={() => setFocused(false)}
    >
      <Toolbar
        scene={scene}
        transmission={shown}
        flips={flips.length}
        onRestore={() => setFlips([])}
        inUrl={inUrl}
        shared={
          received ? { transmission, charset, table, reading, flips, selected, timed, dump: props.dump } : undefined
        }
      >
        {props.actions?.(scene)}
      </Toolbar>
      {/* A newcomer looks for the pager and its words first. */}
      {!levels.includes("pages") && air}
      <div class="inspector-columns">
        {listed && (
          <div class="inspector-lists">
            {levels.includes("pages") && <PageLevel scene={scene} known={props.page} />}
            {levels.includes("words") && <WordsLevel scene={scene} />}
          </div>
        )}
        {explains && <DetailLevel scene={scene} detail={detail} />}
      </div>
      {props.foldsAir ? (
        <AirFold isWanted={Boolean(props.playhead ?? props.traces) || selected.word === undefined}>
          {air}
          <Legend scene={scene} />
        </AirFold>
      ) : (
        <>
          {levels.includes("pages") && air}
          <Legend scene={scene} />
        </>
      )}
      {listed && <Readout field={focus.field === undefined ? undefined : detail?.fields[focus.field]} />}
      <Announcer scene={scene} detail={detail} active={focused} />
    </div>
  );
}

function AirFold({ isWanted, children }: { isWanted: boolean; children: ComponentChildren }) {
  const [open, setOpen] = useState(isWanted);
  useLayoutEffect(() => setOpen((open) => open || isWanted), [isWanted]);
  return (
    <div class="air-fold">
      <Disclosure summary="The signal on air, and the legend" open={open} onToggle={setOpen}>
        {open && children}
      </Disclosure>
    </div>
  );
}

/** Where the levels stand in one column, the word's detail is far from most bits. This repeats its note in sight. */
function Readout({ field }: { field: FieldDetail | undefined }) {
  if (!field) return null;
  return (
    <p class="inspector-readout" data-kind={field.field.kind} aria-hidden="true">
      <strong>{field.field.label}.</strong> {field.explanation}
    </p>
  );
}

/** An effect that leaves out the first time. */
function useOnChange(effect: () => void, inputs: unknown[]) {
  const mounted = useRef(false);
  useLayoutEffect(() => {
    if (mounted.current) effect();
    mounted.current = true;
  }, inputs);
}

function flipsByWord(flips: readonly BitPlace[]) {
  const words = new Map<number, number[]>();
  for (const { word, bit } of flips) words.set(word, [...(words.get(word) ?? []), bit]);
  return words;
}

/** The wanted page, or one like it, or the first. */
function findPage({ pages }: Description, wanted: KnownPage | undefined) {
  const called = pages.filter(({ page }) => wanted?.capcode === undefined || page.capcode === wanted.capcode);
  return called.find(({ page }) => page.text === wanted?.text) ?? called[0] ?? pages[0];
}

function firstTellingWord({ words }: Description) {
  return Math.max(
    0,
    words.findIndex(({ role }) => role !== "sync" && role !== "idle"),
  );
}
