/** The transmissions on the scope: those that were read, and those that failed. */
import type { Failure, Mode } from "#receiver";
import { modeLabel } from "../../../pages";
import { type Item, selectBurst, selectFailure } from "../../../recordings/state";
import { sentence } from "../../../ui";

export interface Flag {
  start: number;
  end: number;
  offset_hz: number;
  mode: Mode | undefined;
  label: string;
  burst?: number;
  failure?: Failure;
}

/** The few words of a reason, and the sentence after them. */
export function reasonOf({ reason }: Failure): [title: string, more: string] {
  const [title = "", ...more] = reason.split(": ");
  return [sentence(title).slice(0, -1), sentence(more.join(": "))];
}

/** The earliest first. */
export function flagsOf({ marks, failures, guesses }: Item): Flag[] {
  const failed = new Set(failures.map(({ burst }) => burst));
  const read = [...marks.values()]
    .filter(({ id }) => !failed.has(id))
    .map(
      (mark): Flag => ({ ...mark, burst: mark.id, label: guesses?.has(mark.id) ? "Guessed" : modeLabel(mark.mode) }),
    );
  const unread = failures.map((failure): Flag => ({ ...failure, failure, label: reasonOf(failure)[0] }));
  return [...unread, ...read].sort((a, b) => a.start - b.start);
}

export function selectFlag(recording: number, { burst, failure }: Flag) {
  if (failure) selectFailure(recording, failure);
  else if (burst !== undefined) selectBurst(recording, burst);
}
