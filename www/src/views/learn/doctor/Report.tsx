import { noteText, type Page } from "#core";
import { modeLabel, PageText } from "../../../pages";
import { type Item, isBusy, rows } from "../../../recordings/state";
import { count, Findings, kindText, Lcd, Notice, sentence } from "../../../ui";

/** Enough to compare with what was meant. Decode lists them all. */
const SHOWN_PAGES = 3;

/** What the doctor makes of a recording. */
export function Report({ item }: { item: Item }) {
  const pages = rows.value
    .filter(({ recording }) => recording === item.source.id)
    .map(({ reception }) => reception.page);
  if (item.fault) {
    return (
      <Notice tone="error" title="The recording could not be read">
        {sentence(item.fault.message)} <a href="#/decode">Decode</a> has more help with files.
      </Notice>
    );
  }
  if (isBusy(item)) return <p role="status">Listening: {count(pages.length, "page")} so far.</p>;
  if (pages.length === 0) {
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
      </p>
      <div class="columns" style={{ "--column": "16rem" }}>
        {pages.slice(0, SHOWN_PAGES).map((page, index) => (
          <Heard key={index} page={page} />
        ))}
      </div>
      <Findings notes={findings.flat()} />
      {damaged > 0 && (
        <Notice tone="warning" title={`${count(damaged, "page")} arrived damaged`}>
          Noise does that, and so do wrong check bits. To tell which, <a href="#/learn/paste">paste the words</a> as
          your encoder makes them.
        </Notice>
      )}
      {faulty + damaged === 0 && (
        <Notice tone="success" title="No mistake found">
          Compare the speed, capcode and function above with the pager’s, and check its frequency. A POCSAG capcode that
          is off by a few means that the page stands in <a href="#/learn/capcode">the wrong frame</a>.
        </Notice>
      )}
    </>
  );
}

/** A sound page to the wrong pager is a mistake that only its sender can see. */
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
