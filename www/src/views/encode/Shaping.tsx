// The page as a sound for a voice radio's path. The work itself loads only when a path is chosen.

import { signal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Mode, Transmission } from "#core";
import { Button, Notice } from "../../ui";
import { modeInfo } from "../../wasm/modes";
import { useLatest } from "../../wasm/useLatest";
import { setNetwork } from "./form";
import type { Outcome } from "./path/bench";
import type { Offers } from "./useSender";

/** Counts the changes to the stored paths, since a path may be measured anew under its old name. */
export const pathChanges = signal(0);

/** With neither, it is still being worked out. */
type Shaping = { outcome?: Outcome; failure?: string } | undefined;

export function useShaping(path: string | undefined, transmission: Transmission | undefined, mode: Mode): Shaping {
  const job = useMemo(
    () => (path && transmission ? { path, transmission } : undefined),
    [path, transmission, mode, pathChanges.value],
  );
  const { result, failure, fresh } = useLatest(job, job && (async () => (await import("./path/bench")).shape(job)));
  return useMemo(() => job && (fresh ? { outcome: result, failure } : {}), [job, fresh]);
}

/** Through a path, only what is shaped for it is of any use. */
export function withShaped(offers: Offers, shaping: Shaping): Offers {
  if (!shaping) return offers;
  const { pages, search, ...others } = offers;
  const sound = shaping.outcome?.sound;
  return pages && sound ? { ...others, pages: { ...pages, programme: { send: "sounds", sounds: [sound] } } } : others;
}

export function Prediction({ shaping }: { shaping: Shaping }) {
  if (!shaping) return null;
  const { outcome, failure } = shaping;
  if (failure) return <Notice tone="error">{failure}</Notice>;
  if (!outcome) return <Notice title="Shaping the sound for this path" />;
  if (outcome.arrives) {
    return outcome.isMeasured ? (
      <Notice tone="success" title="A plain pager should read this, by a simulation of the measured path" />
    ) : (
      <Notice title="A plain pager should read this, if your radio is like this typical one" />
    );
  }
  const { faster } = outcome;
  return (
    <Notice tone="warning" title="A plain pager will probably not read this" help="transmit/a-voice-radio">
      <p>
        Its runs of equal bits need more bass than the path carries. Turn the volume up or move closer, and measure
        again.
        {faster && " A higher speed would do, if the pager can be set to it."}
      </p>
      {faster && (
        <div>
          <Button small onClick={() => setNetwork({ mode: faster })}>
            Send as {modeInfo(faster).label}
          </Button>
        </div>
      )}
    </Notice>
  );
}
