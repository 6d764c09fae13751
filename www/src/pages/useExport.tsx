import { useState } from "preact/hooks";
import { Button, count, download, errorText, Notice, sentence } from "../ui";
import { EXPORTS, exportRows } from "./export";
import type { PageRow } from "./row";

/** An export shows its progress once it has taken this long. */
const QUIET_MS = 500;

interface ExportProps {
  name: string;
  charset: string | undefined;
  disabled: boolean;
  slices: () => AsyncIterable<readonly PageRow[]>;
  onExported?: (pages: number) => void;
}

type Exporting =
  { phase: "idle" } | { phase: "writing"; pages: number; cancel(): void } | { phase: "failed"; reason: string };

/** The buttons that export a table, and the notice of how that is going. */
export function useExport({ name, charset, disabled, slices, onExported }: ExportProps) {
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
      setState({ phase: "idle" });
    } catch (error) {
      setState(job.signal.aborted ? { phase: "idle" } : { phase: "failed", reason: sentence(errorText(error)) });
    }
  };

  const buttons = (
    <fieldset class="page-exports" aria-label="Export" disabled={disabled || state.phase === "writing"}>
      {EXPORTS.map((form) => (
        <Button key={form.form} variant="quiet" small icon="download" onClick={() => save(form)}>
          {form.label}
        </Button>
      ))}
    </fieldset>
  );
  const notice =
    state.phase === "failed" ? (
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
