import { useState } from "preact/hooks";
import { Button, count, download, errorText, Notice, sentence } from "../ui";
import { Menu } from "../ui/Menu";
import { EXPORTS, exportRows } from "./export";
import type { PageRow } from "./row";

/** An export shows its progress once it has taken this long. */
const QUIET_MS = 500;

interface ExportProps {
  name: string;
  charset: string | undefined;
  /** How many pages there are, whatever the filter. */
  total: number;
  disabled: boolean;
  slices: () => AsyncIterable<readonly PageRow[]>;
  onExported?: (pages: number) => void;
}

type Exporting =
  | { phase: "idle" }
  | { phase: "partial"; pages: number; of: number }
  | { phase: "writing"; pages: number; cancel(): void }
  | { phase: "failed"; reason: string };

/** The buttons that export a table, and the notice of how that is going. */
export function useExport({ name, charset, total, disabled, slices, onExported }: ExportProps) {
  const [state, setState] = useState<Exporting>({ phase: "idle" });

  const save = async (form: (typeof EXPORTS)[number]) => {
    const [job, startedAt] = [new AbortController(), performance.now()];
    let written = 0;
    setState({ phase: "idle" });
    try {
      const file = await exportRows(slices(), form, charset, (pages) => {
        job.signal.throwIfAborted();
        written = pages;
        if (performance.now() - startedAt > QUIET_MS) setState({ phase: "writing", pages, cancel: () => job.abort() });
      });
      download(file, `${name}.${form.extension}`);
      onExported?.(written);
      setState(written < total ? { phase: "partial", pages: written, of: total } : { phase: "idle" });
    } catch (error) {
      setState(job.signal.aborted ? { phase: "idle" } : { phase: "failed", reason: sentence(errorText(error)) });
    }
  };

  const buttons = (
    <Menu
      label="Export"
      icon="download"
      disabled={disabled || state.phase === "writing"}
      items={EXPORTS.map((form) => ({ label: form.label, act: () => save(form) }))}
    />
  );
  const notice =
    state.phase === "partial" ? (
      <Notice
        tone="warning"
        title={`The last export has only ${state.pages.toLocaleString("en")} of ${count(state.of, "page")}`}
      >
        <div class="cluster">
          The others were filtered out or hidden.
          <Button small onClick={() => setState({ phase: "idle" })}>
            Close
          </Button>
        </div>
      </Notice>
    ) : state.phase === "failed" ? (
      <Notice tone="error" title="The pages could not be exported">
        {state.reason}
      </Notice>
    ) : (
      state.phase === "writing" && (
        <Notice title="Exporting">
          <div class="cluster">
            <span aria-hidden="true">{count(state.pages, "page")} so far.</span>
            <Button small onClick={state.cancel}>
              Cancel the export
            </Button>
          </div>
        </Notice>
      )
    );
  return { buttons, notice };
}
