import { useLayoutEffect, useRef } from "preact/hooks";
import { linkHere } from "../state/link";
import { route } from "../state/route";
import { usePart } from "../state/watch";
import { Masthead } from "./Masthead";
import { StillOnNotice } from "./StillOnNotice";
import { UpdateNotice } from "./UpdateNotice";
import { ViewHost } from "./ViewHost";

/** `ready` settles when the WebAssembly module that every view needs has started. */
export function App({ ready }: { ready: Promise<unknown> }) {
  const view = usePart(() => route.value.view);
  const place = usePart(() => JSON.stringify([route.value.view, route.value.path]));
  const embedded = usePart(() => route.value.params.get("embed") === "1");
  const main = useRef<HTMLElement>(null);
  const shown = useRef({ view, place });

  useLayoutEffect(() => {
    // A view may rewrite its own path as the reader types in it, which is no move to another page.
    const typing = view === shown.current.view && document.activeElement?.matches("input, textarea");
    if (place !== shown.current.place && !typing) {
      scrollTo(0, 0);
      main.current?.focus({ preventScroll: true });
    }
    shown.current = { view, place };
  }, [view, place]);

  return (
    <>
      {!embedded && (
        <>
          <button type="button" class="skip" onClick={() => main.current?.focus()}>
            Skip to the content
          </button>
          <Masthead />
        </>
      )}
      <main ref={main} tabIndex={-1} class={embedded ? "embedded" : undefined}>
        <StillOnNotice />
        {!embedded && <UpdateNotice />}
        <ViewHost key={view} name={view} path={route.peek().path} ready={ready} />
      </main>
      {embedded ? (
        <WayOut />
      ) : (
        <footer class="colophon">
          <span>Everything runs on this device. Nothing that you type, open or receive leaves it.</span>
          <a href="./licences.txt">Free software: MIT or Apache-2.0</a>
        </footer>
      )}
    </>
  );
}

/** Leads from a figure in another site to its whole view, as the figure then stands. */
function WayOut() {
  return (
    <footer class="colophon">
      <a href={route.value && linkHere()} target="_blank" rel="noopener">
        Open in PagerLab
      </a>
    </footer>
  );
}
