import { useLayoutEffect, useState } from "preact/hooks";
import type { Page } from "#receiver";
import { FaultNotice } from "../../../devices/FaultNotice";
import { PageText } from "../../../pages/PageText";
import { useUrlParam } from "../../../state/route";
import { alpha, trySample, ungrouped } from "../../../teaching/specimen";
import { Badge, Button, Disclosure, Notice, ViewHeader } from "../../../ui";
import { beep, wakeBeeper } from "../pager/beep";
import { PagerDevice } from "../pager/PagerDevice";
import { NumberField } from "../parts";
import { CLASS_MODE, drawCapcode, EVERYONE } from "./network";
import { useListener } from "./useListener";
import "./class.css";

const MOST_KEPT = 100;
const VIBRATION_MS = [120, 80, 120, 80, 120];
const RESTING = { off: "Off", starting: "Starting", listening: "z z z" };

/** Each call that was heard, the newest first. */
type Heard = { id: number; page: Page; mine: boolean }[];

function capcodeError(capcode: string) {
  if (!/^\d+$/.test(capcode)) return "Type one number.";
  const page = trySample({ mode: CLASS_MODE, capcodes: capcode, content: alpha("") });
  return "reason" in page ? page.reason : undefined;
}

/** A phone as a pager. Its capcode is in the address, so that it lasts through a reload. */
export function PhonePager() {
  const [drawn] = useState(() => String(drawCapcode()));
  const [linked, setLinked] = useUrlParam("capcode");
  const capcode = Number(capcodeError(linked) ? drawn : linked);
  useLayoutEffect(() => setLinked(String(capcode)), [linked]);
  const [typed, setTyped] = useState<string>();
  const renumber = (text: string) => {
    setTyped(text);
    if (!capcodeError(ungrouped(text))) setLinked(ungrouped(text));
  };

  const [heard, setHeard] = useState<Heard>([]);
  const { phase, fault, dropped, maySleep, switchOn, switchOff } = useListener((page) => {
    const mine = page.capcode === capcode || page.capcode === EVERYONE;
    setHeard((before) => [{ id: (before[0]?.id ?? 0) + 1, page, mine }, ...before].slice(0, MOST_KEPT));
    if (!mine) return;
    beep();
    navigator.vibrate?.(VIBRATION_MS);
  });
  const [clearedTo, setClearedTo] = useState(0);
  const own = heard.filter(({ mine }) => mine);
  const ignored = heard.filter(({ mine }) => !mine);
  const shown = own.find(({ id }) => id > clearedTo);
  const [prying, setPrying] = useState(false);

  const start = () => {
    wakeBeeper();
    void switchOn();
  };
  return (
    <div class="phone-pager stack">
      <ViewHeader title="Your pager" lede="It beeps when it hears its number." />
      <PagerDevice
        name={phase === "listening" ? "Listening" : "Not listening"}
        capcode={capcode}
        page={shown?.page}
        calls={shown?.id}
        resting={RESTING[phase]}
      />
      <div class="cluster">
        <Button
          variant={phase === "off" ? "primary" : "plain"}
          icon="microphone"
          onClick={phase === "off" ? start : switchOff}
        >
          {phase === "off" ? "Switch on" : "Switch off"}
        </Button>
        <Button disabled={!shown} onClick={() => setClearedTo(shown?.id ?? 0)}>
          Clear the display
        </Button>
      </div>
      {fault?.kind === "microphone-lost" ? (
        <Notice tone="error" title="The microphone has gone">
          Switch the pager on again.
        </Notice>
      ) : (
        fault && <FaultNotice fault={fault} />
      )}
      {maySleep && phase === "listening" && (
        <Notice tone="warning" title="The screen may go to sleep">
          This phone would not keep it on, and a sleeping phone hears nothing. Touch it now and then.
        </Notice>
      )}
      {dropped && (
        <Notice tone="warning" title="Some sound was lost">
          This phone could not keep up, and may have missed a page. Close its other apps.
        </Notice>
      )}
      <div>
        <Disclosure summary={`Calls that this pager ignored: ${ignored.length}`} onToggle={setPrying}>
          <p class="muted">Every pager hears every page, and anyone with a receiver can read them all.</p>
          {prying && <Calls heard={ignored} label="Ignored calls" />}
        </Disclosure>
        <Disclosure summary={`Calls to this pager: ${own.length}`}>
          <p class="muted">It also answers to {EVERYONE}, which calls the whole class.</p>
          <Calls heard={own} label="Own calls" />
        </Disclosure>
        <Disclosure summary="Change its number">
          <NumberField
            label="Capcode"
            value={typed ?? String(capcode)}
            onInput={renumber}
            error={typed === undefined ? undefined : capcodeError(ungrouped(typed))}
          />
        </Disclosure>
      </div>
      <p class="field-hint">
        Keep this page in front, and the phone off silent. Sound is decoded on this phone, and is neither stored nor
        sent anywhere.
      </p>
    </div>
  );
}

function Calls({ heard, label }: { heard: Heard; label: string }) {
  return (
    <ul class="heard-calls" aria-label={label}>
      {heard.map(({ id, page }) => (
        <li key={id}>
          <b>{page.capcode ?? "Number lost"}</b> {page.damaged && <Badge tone="error">Damaged</Badge>}{" "}
          {page.kind === "tone" ? <i>Tone only</i> : <PageText text={page.text} />}
        </li>
      ))}
    </ul>
  );
}
