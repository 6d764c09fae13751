/** Hearing one frequency of the band through the loudspeaker. */
import { signal } from "@preact/signals";
import { Speaker } from "../../devices/audio/speaker";
import { decoder } from "./state";

export const listening = signal<{ hz: number; speaker: Speaker }>();

/** Plays the FM sound at `hz`, or with none falls silent. Call it during a click. */
export function listen(hz: number | undefined): void {
  const speaker = listening.value?.speaker;
  if (hz === undefined) speaker?.close();
  listening.value = hz === undefined ? undefined : { hz, speaker: speaker ?? new Speaker() };
  void decoder.value?.remote.listen(hz);
}
