import type { Description, WordRole, WordSummary } from "#core";
import { Inspector } from "../../../inspector";
import { KIND_OF_ROLE } from "../../../inspector/atlas";
import { alpha, facts, present, useSample } from "../../../teaching/specimen";
import { count, Disclosure, Panel, range, Slider, Term } from "../../../ui";
import { modeInfo } from "../../../wasm/modes";
import { Challenge, notYet, solved } from "../Challenge";
import { canSend, useExample } from "../example";
import { useUrlFlag, useUrlNumber } from "../params";
import { Key, MessageField, milliseconds, Prose, Readings, Try } from "../parts";

const MODE = "flex1600/2";
/** Where a crew is numbered from if FLEX has no room for it after the reader’s capcode. */
const SPARE_CAPCODE = 1_000_001;
const PAGE_ROLES: WordRole[] = ["address", "vector", "message"];

const wordsSpent = ({ words }: Description) => words.filter(({ role }) => PAGE_ROLES.includes(role)).length;

export function Groups() {
  const { capcodeIn, text, textField } = useExample("Barn fire, 12 Mill Lane. All crews turn out.");
  const members = useUrlNumber("pagers", 8, 2, 20);
  const [inspecting, setInspecting] = useUrlFlag("inspect");
  const own = Number(capcodeIn(MODE));
  const first = canSend({ capcode: String(own + members.value - 1), text: "" }, MODE) ? own : SPARE_CAPCODE;
  const capcodes = range(members.value).map((member) => first + member);
  const specimen = { mode: MODE, capcodes: capcodes.join(" "), content: alpha(text) } as const;
  const group = useSample(specimen);
  const singly = useSample({ ...specimen, one_by_one: true });
  const [together, apart] = [wordsSpent(group.description), wordsSpent(singly.description)];
  const airTime = (words: number) => milliseconds((words * facts().word_bits) / modeInfo(MODE).bit_rate);
  const { capcode, flex } = present(group.description.pages[0]).page;

  const check = () => {
    const result = `The group call takes ${together} words, and the single pages take ${apart}.`;
    return together >= apart
      ? solved(`${result} The instructions cost all that the shared message saves.`)
      : notYet(result);
  };

  return (
    <>
      <Prose>
        <p>
          A fire brigade needs the same message on many pagers at once. Sending it to each in turn is slow, so{" "}
          <Term name="flex">FLEX</Term> lends them all one <dfn>temporary address</dfn>.
        </p>
        <ol class="steps">
          <li>
            Each pager is called by its own address. In place of a vector it gets an <dfn>instruction</dfn>: “in frame{" "}
            {flex?.frame}, answer to {capcode} as well”.
          </li>
          <li>In that frame the message is sent once, to {capcode}. Then the address is free for the next group.</li>
        </ol>
        <p>
          So in a monitor’s log, {capcode} is nobody. Only a decoder that remembers the instructions can tell who was
          called.
        </p>
      </Prose>
      <Try>Call more pagers, or make the message longer. Each small box is one word on air.</Try>
      <Panel title="Two ways to call a crew">
        <div class="stack">
          <div class="controls">
            <Slider label="Pagers" {...members.slider} />
            <MessageField {...textField} error={group.textError} />
          </div>
          <Timeline title="As a group call" description={group.description} />
          <Timeline title="As single pages" description={singly.description} />
          <Key
            entries={[
              ["control", "Block information"],
              ["address", "A: a pager’s address"],
              ["address", "T: the temporary address"],
              ["pointer", "I: instruction"],
              ["pointer", "V: vector"],
              ["text", "M: a copy of the message"],
              ["fill", "Free"],
            ]}
          />
          <div role="status">
            <Readings
              values={{
                "Group call": `${together} words, ${airTime(together)}`,
                "Single pages": `${apart} words, ${airTime(apart)}`,
                "Air time saved": `${Math.round(100 * (1 - together / apart))} %`.replace("-", "−"),
              }}
            />
          </div>
        </div>
      </Panel>
      <Disclosure summary="Every word of the group call" open={inspecting} onToggle={setInspecting}>
        {inspecting && <Inspector transmission={group.transmission} levels={["words", "detail", "pages"]} inUrl />}
      </Disclosure>
      <Challenge
        lesson="groups"
        task="A group call is not always worth it. With the controls above, find a call for which it saves nothing."
        hint="The instructions cost words too. Think of very few pagers and very few letters."
        check={check}
        answeredIn={["pagers", "text"]}
      />
    </>
  );
}

/** The letter on a word's box. */
function initialOf({ words, pages }: Description, { role, links, page }: WordSummary) {
  const leadsOn = (vector: WordSummary | undefined) => vector?.links.length !== 0;
  const inGroup = page !== undefined && pages[page]?.page.members.length !== 0;
  if (role === "address") return inGroup && leadsOn(words[links[0] ?? -1]) ? "T" : "A";
  if (role === "vector") return links.length > 0 ? "V" : "I";
  return role === "message" ? "M" : undefined;
}

/** Frame after frame, a box for each word. */
function Timeline({ title, description }: { title: string; description: Description }) {
  const { groups, words } = description;
  const phases = groups.filter(({ rows }) => rows.length > 1);
  return (
    <div class="timeline">
      <h3>{title}</h3>
      {phases.map(({ label, rows }) => {
        const inPhase = rows.flatMap(({ first, count }) => words.slice(first, first + count));
        const roles = inPhase.map(({ role }) => role);
        const contents = PAGE_ROLES.map((role) =>
          count(roles.filter((other) => other === role).length, `${role} word`),
        );
        return (
          <div key={label} class="timeline-frame">
            <span>{label.split(",")[0]}</span>
            <div role="img" aria-label={contents.join(", ")} style={{ "--words": inPhase.length }}>
              {inPhase.map((word, place) => {
                const { role, page } = word;
                const goesOn = role === "message" && roles[place - 1] === role && inPhase[place - 1]?.page === page;
                return (
                  <i
                    key={place}
                    data-kind={KIND_OF_ROLE[role]}
                    data-initial={goesOn ? undefined : initialOf(description, word)}
                  />
                );
              })}
            </div>
          </div>
        );
      })}
    </div>
  );
}
