import type { Composition, SignalPlan } from "#core";
import { Button, Checkbox, Notice } from "../../ui";
import { useCue } from "./Bits";
import { CONNECTIONS, type SignalForm } from "./signal";
import type { Sender } from "./useSender";

export const formatSeconds = (seconds: number) => `${seconds.toFixed(2)} s`;

interface TransportProps {
  sender: Sender;
  composition: Composition;
  signal: SignalForm;
  check: SignalPlan;
  /** The page that the form shows. */
  index: number;
}

/** What stands in the way of sending, if anything does. */
export function obstacle({ composition, signal, check, index }: Omit<TransportProps, "sender">) {
  const pages = composition.refusals.map(({ page }) => page ?? index);
  if (pages.includes(index)) return "Not ready: fix the marked field.";
  if (pages[0] !== undefined) return `Not ready: fix page ${pages[0] + 1} of the queue.`;
  if (check.refusal || signal.unreadable.length > 0) return "Not ready: fix the marked setting under Radio.";
  return undefined;
}

export function Transport(props: TransportProps) {
  const { sender, composition, signal } = props;
  const { signal: kind, lead_in = 0 } = signal.options;
  const label = useCue(sender.playing)?.label;
  const problem = obstacle(props);
  return (
    <>
      <section class="transport" aria-label="Send">
        <div class="cluster">
          <Button
            variant={kind === "iq" ? "plain" : "primary"}
            icon={sender.playing ? "stop" : "play"}
            disabled={!sender.playing && !sender.canPlay("pages")}
            onClick={() => (sender.playing ? sender.stop() : sender.start("pages"))}
          >
            {sender.playing ? "Stop" : "Play"}
          </Button>
          <Button
            variant={kind === "iq" ? "primary" : "plain"}
            icon="download"
            disabled={!sender.canSave("pages")}
            onClick={() => sender.save("pages")}
          >
            Download
          </Button>
          <Checkbox label="Repeat" checked={sender.repeat} disabled={kind === "iq"} onChange={sender.setRepeat} />
        </div>
        <p class="transport-status" data-tone={problem && "error"}>
          {label ? (
            <>
              Sending <strong class="mono">{label}</strong>
            </>
          ) : (
            (problem ?? (
              <>
                <strong class="mono">{formatSeconds(composition.seconds + lead_in)}</strong> on air,{" "}
                <button
                  type="button"
                  title="Change how the radio is connected"
                  onClick={() => document.querySelector<HTMLElement>(".encode-radio select")?.focus()}
                >
                  {CONNECTIONS[kind].as}
                </button>
              </>
            ))
          )}
        </p>
        <p class="transport-law">Transmitting needs a licence and a frequency you may use.</p>
      </section>
      {sender.failure?.item === "pages" && <Notice tone="error">{sender.failure.reason}</Notice>}
    </>
  );
}
