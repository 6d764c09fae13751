import type { ComponentType } from "preact";
import { useErrorBoundary, useLayoutEffect, useState } from "preact/hooks";
import { route, type ViewProps } from "../state/route";
import { watch } from "../state/watch";
import { Button } from "../ui/Button";
import { errorText } from "../ui/errorText";
import { ViewHeader } from "../ui/layout";
import { Notice } from "../ui/Notice";

type View = ComponentType<ViewProps>;

interface ViewModule {
  default: View;
  /** Loads what else the view must have before it is shown. */
  prepare?: () => Promise<unknown>;
}

/** Each folder in `views` is a route, named as its folder and loaded when it is first opened. */
const VIEWS = import.meta.glob<ViewModule>("../views/*/view.tsx");

type Loaded = { View: View } | { failure: unknown };

export function ViewHost({ name, path, ready }: ViewProps & { name: string; ready: Promise<unknown> }) {
  const load = VIEWS[`../views/${name}/view.tsx`];
  const [loaded, setLoaded] = useState<Loaded>();
  const [fault, clearFault] = useErrorBoundary((error) => console.error(error));

  useLayoutEffect(() => {
    if (!load) return;
    const prepared = async () => {
      const module = await load();
      await module.prepare?.();
      return module.default;
    };
    Promise.all([prepared(), ready]).then(
      ([View]) => setLoaded({ View }),
      (failure: unknown) => setLoaded({ failure }),
    );
  }, [load, ready]);
  // Another address in the same view deserves a new try.
  useLayoutEffect(() => (fault ? watch(() => route.value, clearFault) : undefined), [fault, clearFault]);

  if (!load) {
    return (
      <ViewHeader title="No such page">
        This address leads nowhere in PagerLab. <a href="#/encode">Compose a page</a> or{" "}
        <a href="#/learn">start the lessons</a>.
      </ViewHeader>
    );
  }
  if (fault) {
    return (
      <Notice tone="error" title="This view ran into a fault">
        <p class="mono">{errorText(fault)}</p>
        <div class="cluster">
          <Button onClick={clearFault}>Try again</Button>
          <a href={`#/${name}`}>Start this view afresh</a>
        </div>
      </Notice>
    );
  }
  if (!loaded) {
    return (
      <p class="loading caps" role="status">
        Loading
      </p>
    );
  }
  return "View" in loaded ? <loaded.View path={path} /> : <LoadFailure failure={loaded.failure} />;
}

function LoadFailure({ failure }: { failure: unknown }) {
  const tooOld = typeof WebAssembly === "undefined" || failure instanceof WebAssembly.CompileError;
  return (
    <Notice tone="error" title="PagerLab could not be loaded">
      <p>
        {tooOld
          ? "It needs WebAssembly with SIMD, which this browser lacks or has switched off. Use a current Chrome, Edge, Firefox or Safari."
          : "A part of it did not arrive. Check the connection, then reload."}
      </p>
      <p class="mono">{errorText(failure)}</p>
      <div class="cluster">
        <Button onClick={() => location.reload()}>Reload</Button>
      </div>
    </Notice>
  );
}
