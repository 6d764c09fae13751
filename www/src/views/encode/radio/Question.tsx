import { useId, useLayoutEffect, useRef } from "preact/hooks";
import type { Channel } from "#receiver";
import { exactMegahertz } from "../../../devices/frequency";
import { Button } from "../../../ui";

/** Asks once more about a frequency that is not the amateurs' everywhere. Enter and Escape both answer no. */
export function Question({ channel, onAnswer }: { channel: Channel; onAnswer: (yes: boolean) => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  const frequency = `${exactMegahertz(channel.hz)} MHz`;
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const answer = (yes: boolean) => {
    // Closing puts the focus back where it was.
    dialog.current?.close();
    onAnswer(yes);
  };
  return (
    <dialog ref={dialog} class="radio-question" role="alertdialog" aria-labelledby={id} onCancel={() => answer(false)}>
      <h2 id={id}>
        {frequency} is {channel.place}
      </h2>
      <p>
        Fire brigades, hospitals and businesses may depend on this frequency. A page sent on it can raise a false alarm
        or block a real one. Go on only if your licence covers it where you are.
      </p>
      <div class="cluster">
        <Button variant="primary" onClick={() => answer(false)}>
          Cancel
        </Button>
        <Button onClick={() => answer(true)}>Send on {frequency}</Button>
      </div>
    </dialog>
  );
}
