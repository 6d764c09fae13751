import type { Page, Reception } from "#receiver";
import { NameField } from "../names/NameField";
import { recipientsOf } from "../names/recipients";
import { verdictOf } from "../names/verdicts";
import { Button, count, Disclosure, Findings, Lcd, Notice, Term } from "../ui";
import type { Entry } from "./listing";
import { PageText } from "./PageText";
import type { Reader } from "./reader";
import { closeReading } from "./row";
import { dayText, frequencyOf, modeLabel, timeText } from "./words";

/** How many times of arrival are spelt out. */
const LISTED_REPEATS = 5;

function signalText({ signal, page }: Reception): string {
  return [
    `${signal.quality_db.toFixed(1)} dB`,
    `${count(page.corrected_bits, "bit")} corrected`,
    signal.inverted && "inverted",
    signal.tones && "audible tones",
  ]
    .filter(Boolean)
    .join(", ");
}

function facts([row, ...repeats]: Entry): [term: string, value: string | false | undefined][] {
  const { page } = row.reception;
  const more = repeats.length - LISTED_REPEATS;
  return [
    ["Name", verdictOf(row).name],
    ["Time", row.receivedAt === undefined ? timeText(row) : `${dayText(row.receivedAt)}, ${timeText(row)}`],
    ["Again at", repeats.slice(0, LISTED_REPEATS).map(timeText).join(", ") + (more > 0 ? ` and ${more} more` : "")],
    ["From", row.origin],
    ["Frequency", frequencyOf(row)?.join(" ")],
    ["Signal", signalText(row.reception)],
    ["Function", page.function?.toString()],
    ["Frame", page.flex && `${page.flex.frame} of cycle ${page.flex.cycle}, phase ${page.flex.phase}`],
    ["Group", page.members.length > 0 && `${count(page.members.length, "member")}, at address ${page.capcode}`],
  ];
}

function otherReadingName({ kind, mode }: Page): string {
  if (kind === "numeric" || kind === "binary") return "text";
  return mode.startsWith("flex") ? "hex" : "digits";
}

interface PageDetailProps {
  entry: Entry;
  reader: Reader;
  isTextShown: boolean;
  onClose: () => void;
}

/** All that is known of the selected page. */
export function PageDetail({ entry: [received, ...repeats], reader, isTextShown, onClose }: PageDetailProps) {
  const row = reader.shown(received);
  const meaning = reader.meaning(received);
  const { page } = row.reception;
  const caption = (
    <>
      <span>{page.members.length > 0 ? "Group call" : (page.capcode ?? "Address lost")}</span>
      <span>{modeLabel(page.mode)}</span>
    </>
  );
  return (
    <section class="page-detail stack" aria-label="Selected page">
      <header>
        <h3 class="caps">Selected page</h3>
        <Button variant="quiet" small icon="close" aria-label="Close the selected page" onClick={onClose} />
      </header>
      {!isTextShown && (
        <Lcd caption={caption}>{page.kind === "tone" ? <i>Tone only</i> : <PageText text={page.text} keepLines />}</Lcd>
      )}
      {meaning && (
        <p class="page-meaning">
          <b>{meaning.network}</b> <PageText text={meaning.text} />
        </p>
      )}
      {page.damaged && (
        <Notice tone="warning" title="This page is damaged">
          Part of it is lost or in doubt. Known gaps are marked, and the rest may be wrong too.
        </Notice>
      )}
      {page.other_reading != null && (
        <Disclosure
          summary={`Read as ${otherReadingName(page)} instead`}
          open={closeReading(page) !== undefined || undefined}
        >
          <p class="page-other mono">
            <PageText text={page.other_reading} keepLines />
          </p>
        </Disclosure>
      )}
      <Findings notes={page.notes} />
      <dl>
        {facts([row, ...repeats]).map(
          ([term, value]) =>
            value && (
              <div key={term}>
                <dt>
                  {term === "Function" || term === "Signal" ? (
                    <Term name={term === "Signal" ? "db" : "function"}>{term}</Term>
                  ) : (
                    term
                  )}
                </dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      {recipientsOf(row).map((capcode) => (
        <NameField key={capcode} capcode={capcode} page={page} />
      ))}
      <a href={`#/capcodes?search=${recipientsOf(row)[0] ?? ""}`}>Alert on it or hide it</a>
    </section>
  );
}
