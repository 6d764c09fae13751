import { useMemo, useRef } from "preact/hooks";
import { worksheet } from "#receiver";
import { useLinkRule } from "../../../state/link";
import { useUrlParam } from "../../../state/route";
import { alpha, numeric, present, useSample } from "../../../teaching/specimen";
import { Button, Checkbox, Notice, Segmented } from "../../../ui";
import { encodeAddress, FIRST_DIGITS, useExample } from "../example";
import { useUrlChoice, useUrlFlag } from "../params";
import { MessageField, NumberField, Prose } from "../parts";
import { Paper } from "./Paper";
import { Stepper } from "./Stepper";
import "./by-hand.css";

const WAYS = [
  { value: "worked", label: "Show me" },
  { value: "practice", label: "Practice" },
  { value: "paper", label: "Worksheet" },
] as const;

/** The reader's page, worked from its capcode to its waveform. */
export function ByHand() {
  const { capcode, textField, capcodeField } = useExample();
  const [kind, setKind] = useUrlChoice("kind", ["text", "digits"]);
  const [number, setNumber] = useUrlParam("digits", FIRST_DIGITS);
  const [way, setWay] = useUrlChoice("way", ["worked", "practice", "paper"]);
  const [withAnswers, setWithAnswers] = useUrlFlag("answers");
  useLinkRule(() => ({ hides: ["answers"] }));
  const digits = kind === "digits";
  const field = digits ? { value: number, onInput: setNumber } : textField;
  const contentOf = digits ? numeric : alpha;
  const { description, capcodeError, textError } = useSample({
    mode: "pocsag1200",
    capcodes: capcode,
    content: contentOf(field.value),
  });

  // While the form is refused, the last page that was not stays on the desk.
  const desk = useRef({ capcode: present(description.pages[0]?.page.capcode), message: "", digits });
  const isRefused = Boolean(capcodeError ?? textError);
  if (!isRefused) {
    desk.current = { capcode: present(description.pages[0]?.page.capcode), message: field.value, digits };
  }
  const page = desk.current;
  const key = JSON.stringify(page);
  const job = useMemo(
    () => ({ sheet: worksheet(page.capcode, (page.digits ? numeric : alpha)(page.message)), digits: page.digits }),
    [key],
  );
  const inEncode = encodeAddress({
    capcode: String(page.capcode),
    text: page.message,
    ...(page.digits && { kind: "numeric" }),
  });

  return (
    <>
      <div class="stack screen-only not-embedded">
        <Prose>
          <p>
            Here is all of POCSAG in one place, worked on your own page. In each step, what is new is{" "}
            <span class="hand-new-sample">marked like this</span>. Watch it done, give each value yourself, or print it.
          </p>
        </Prose>
        <div class="controls">
          <NumberField label="Capcode" {...capcodeField} error={capcodeError} />
          <MessageField {...field} contentOf={contentOf} error={textError} />
          <Segmented
            label="Send as"
            value={kind}
            onChange={setKind}
            options={[
              { value: "text", label: "Text" },
              { value: "digits", label: "Digits" },
            ]}
          />
        </div>
        <div class="cluster">
          <Segmented label="Way of working" hideLabel value={way} onChange={setWay} options={WAYS} />
          {way === "paper" && (
            <>
              <Checkbox label="With answers" checked={withAnswers} onChange={setWithAnswers} />
              <Button variant="primary" icon="print" disabled={isRefused} onClick={() => print()}>
                Print
              </Button>
            </>
          )}
        </div>
      </div>
      {isRefused && (
        <Notice tone="warning" title="That page cannot be sent">
          {way === "paper"
            ? "There is no worksheet until the marked field is fixed."
            : `Until the marked field is fixed, the steps are for capcode ${page.capcode} and the message “${page.message}”.`}
        </Notice>
      )}
      {way === "paper" ? (
        !isRefused && <Paper job={job} message={page.message} withAnswers={withAnswers} />
      ) : (
        <Stepper key={key} task={key} job={job} practice={way === "practice"} inEncode={inEncode} />
      )}
    </>
  );
}
