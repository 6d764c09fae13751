import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { exactMegahertz } from "../../../devices/frequency";
import { type Sending, stop } from "../../../devices/transmitter/operator";
import { Button } from "../../../ui";

const PHASES: Record<Sending["phase"], { title: string; remark?: string }> = {
  preparing: { title: "Preparing" },
  "on-air": { title: "On air" },
  releasing: { title: "On air", remark: "Ending" },
  pausing: { title: "Pause" },
};

/** A bar over the whole window, for as long as anything is being sent. */
export function OnAir({ sending: { phase, channel, keying }, tunes }: { sending: Sending; tunes: boolean }) {
  const { title, remark = keying.label } = PHASES[phase];
  const live = title === "On air";
  const bar = useRef<HTMLElement>(null);

  useLayoutEffect(() => {
    // The focus goes back beside the button and not onto it, so that one Enter too many does not send again.
    const origin = document.activeElement?.closest<HTMLElement>(".radio-console, .radio-set-up");
    const box = bar.current;
    box?.querySelector("button")?.focus({ preventScroll: true });
    return () => box?.contains(document.activeElement) && origin?.focus({ preventScroll: true });
  }, []);

  // The tab says so too, for whoever is in another.
  useEffect(() => {
    if (!live) return;
    const mark = "ON AIR · ";
    document.title = mark + document.title;
    return () => {
      document.title = document.title.replace(mark, "");
    };
  }, [live]);

  return (
    <section ref={bar} class="on-air" data-live={live || undefined} aria-label="Transmission">
      <p role="alert">
        <strong>{title}</strong>
        {tunes ? <span class="mono">{exactMegahertz(channel.hz)} MHz</span> : <span>on the radio's frequency</span>}
        {remark && <span>{remark}</span>}
      </p>
      {/* A key that is still held from starting must not press it. */}
      <Button
        icon="stop"
        aria-keyshortcuts="Escape"
        onKeyDown={(event) => event.repeat && event.key === "Enter" && event.preventDefault()}
        onClick={stop}
      >
        Stop
      </Button>
      <span class="on-air-key">
        or <kbd>Esc</kbd>
      </span>
    </section>
  );
}
