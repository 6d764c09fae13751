// The page that the maker meant to send, and the verdict on what was sent.

import { type Check, type Message, singleCapcode } from "#receiver";
import { useUrlParam } from "../../../state/route";
import { Notice, SelectField, TextField } from "../../../ui";
import { useUrlChoice } from "../params";
import { NumberField } from "../parts";

const KINDS = [
  { value: "alpha", label: "Text" },
  { value: "numeric", label: "Digits" },
  { value: "tone", label: "Tone only" },
] as const;
const FUNCTIONS = ["", "0", "1", "2", "3"] as const;

/** There is no `message` until a capcode is given. */
export function useMeant() {
  const [typed, setCapcode] = useUrlParam("capcode");
  const [text, setText] = useUrlParam("text");
  const [kind, setKind] = useUrlChoice("kind", ["alpha", "numeric", "tone"]);
  const [chosen, setFunction] = useUrlChoice("function", FUNCTIONS);
  const capcode = singleCapcode(typed);
  const content = kind === "tone" ? { kind } : { kind, text };
  const message: Message | undefined =
    capcode === undefined ? undefined : { capcodes: [capcode], content, function: chosen ? Number(chosen) : undefined };
  const isBegun = typed.trim() !== "" || text !== "";
  const fields = (
    <fieldset class="check-meant">
      <legend class="caps">The page that you meant, if you want the words compared</legend>
      <div class="controls">
        <NumberField
          label="Capcode"
          value={typed}
          onInput={setCapcode}
          error={isBegun && !message ? "Give one capcode." : undefined}
        />
        <SelectField label="Kind" value={kind} onChange={setKind} options={KINDS} />
        {kind !== "tone" && <TextField label="Message" value={text} onInput={setText} />}
        <SelectField
          label="Function"
          value={chosen}
          onChange={setFunction}
          options={FUNCTIONS.map((value) => ({ value, label: value || "Any" }))}
        />
      </div>
    </fieldset>
  );
  return { message, fields };
}

export function Verdict({ check: { is_right, verdict, difference } }: { check: Check }) {
  return (
    <section aria-label="Verdict">
      <Notice tone={is_right ? "success" : "error"} title={verdict}>
        {difference?.text}
      </Notice>
    </section>
  );
}
