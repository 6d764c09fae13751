import { checkReceived, type Message, noteText, type Page } from "#receiver";
import { modeLabel, PageText } from "../../../pages";
import { type Item, isBusy, rows } from "../../../recordings/state";
import { decoder } from "../../../recordings/workers";
import { count, Findings, kindText, Lcd, Notice, sentence } from "../../../ui";
import { useLatest } from "../../../wasm/useLatest";
import { Verdict } from "./Meant";

/** Enough to compare with what was meant. Decode lists them all. */
const SHOWN_PAGES = 3;
/** The words of so many transmissions are read again and checked. An encoder makes its mistakes in all of them. */
const CHECKED_TRANSMISSIONS = 20;

/** The verdict on a recording that has been decoded. */
function useCheck(item: Item, pages: Page[], meant: Message | undefined) {
  const marks = [...item.marks.values()].slice(0, CHECKED_TRANSMISSIONS);
  const isReady = !isBusy(item) && marks.length > 0;
  const read = () => Promise.all(marks.map((mark) => decoder.ask((calls) => calls.burst(item.source, mark))));
  const bursts = useLatest(item.source.id, isReady ? read : undefined);
  const heard = bursts.fresh ? bursts.result?.flatMap((burst) => burst?.transmission ?? []) : undefined;
  const notes = pages.flatMap((page) => page.notes);
  const checked = useLatest(
    `${item.source.id} ${JSON.stringify(meant)}`,
    heard && (async () => checkReceived(heard, notes, meant)),
  );
  const failure = (bursts.fresh && bursts.failure) || (checked.fresh && checked.failure);
  return { check: checked.fresh ? checked.result : undefined, failure };
}

/** What is wrong with the encoder that a recording is of. */
export function Report({ item, meant }: { item: Item; meant: Message | undefined }) {
  const pages = rows.value
    .filter(({ recording }) => recording === item.source.id)
    .map(({ reception }) => reception.page);
  const { check, failure } = useCheck(item, pages, meant);
  if (item.fault) {
    return (
      <Notice tone="error" title="The recording could not be read">
        {sentence(item.fault.message)} <a href="#/decode">Decode</a> has more help with files.
      </Notice>
    );
  }
  if (isBusy(item)) return <p role="status">Listening: {count(pages.length, "page")} so far.</p>;
  if (pages.length === 0 && item.marks.size === 0) {
    return (
      <Notice tone="warning" title="No page was found">
        {item.diagnosis}
      </Notice>
    );
  }

  // Why a page is damaged is the reception's affair, and no finding against its sender.
  const findings = pages.map((page) => page.notes.filter((note) => !noteText(note).is_damage));
  const faulty = findings.filter((notes) => notes.length > 0).length;
  const damaged = pages.filter((page) => page.damaged).length;
  return (
    <>
      <p>
        {count(pages.length, "page")} heard{faulty > 0 && `, ${faulty} with a finding`}.
        {pages.length > SHOWN_PAGES && ` These are the first ${SHOWN_PAGES}.`}
        {item.marks.size > CHECKED_TRANSMISSIONS &&
          ` The words of the first ${CHECKED_TRANSMISSIONS} transmissions were checked.`}
      </p>
      <div class="columns" style={{ "--column": "16rem" }}>
        {pages.slice(0, SHOWN_PAGES).map((page, index) => (
          <Heard key={index} page={page} />
        ))}
      </div>
      <Findings notes={check?.findings ?? []} />
      {damaged > 0 && (
        <Notice tone="warning" title={`${count(damaged, "page")} arrived damaged`}>
          Noise does that, and so do wrong check bits. To tell which, <a href="#/learn/check">paste the words</a> as
          your encoder makes them.
        </Notice>
      )}
      {failure && <Notice tone="error">{failure}</Notice>}
      {check && !(check.is_right && damaged > 0) && <Verdict check={check} />}
    </>
  );
}

/** A valid page to the wrong pager is a mistake that only its sender can see. */
function Heard({ page }: { page: Page }) {
  const caption = (
    <>
      <span>{page.capcode == null ? "Address lost" : `Capcode ${page.capcode}`}</span>
      <span>
        {modeLabel(page.mode)}, {kindText(page)}
      </span>
    </>
  );
  return <Lcd caption={caption}>{page.kind === "tone" ? <i>Tone only</i> : <PageText text={page.text} />}</Lcd>;
}
