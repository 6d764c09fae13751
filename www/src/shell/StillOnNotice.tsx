import { useLayoutEffect, useRef } from "preact/hooks";
import { mayStillBeOn } from "../devices/transmitter/still-on";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";

export function StillOnNotice() {
  const box = useRef<HTMLDivElement>(null);
  const isDue = mayStillBeOn.value;
  useLayoutEffect(() => box.current?.scrollIntoView({ block: "nearest" }), [isDue]);
  if (!isDue) return null;
  return (
    <div ref={box} class="update">
      <Notice tone="error" title="The transmitter may still be on">
        <p>It did not confirm that it has stopped. Unplug it or switch it off now.</p>
        <div class="cluster">
          <Button small onClick={() => (mayStillBeOn.value = false)}>
            It is off
          </Button>
        </div>
      </Notice>
    </div>
  );
}
