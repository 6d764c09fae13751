import { useState } from "preact/hooks";
import { errorText, Field, sentence } from "../ui";
import { loadReceiver } from "../wasm/receiver";

/** A table of the user's own. */
export interface CodeTable {
  /** The name of its file. */
  name: string;
  /** Each code, as the character of that number, and then its letter. */
  letters: string;
}

/** Loads a table from a file. A faulty one is refused, and changes nothing. */
export function TableField({ onLoad }: { onLoad: (table: CodeTable) => void }) {
  const [error, setError] = useState<string>();
  async function load(file: File) {
    try {
      const { codeTableLimit, readCodeTable } = await loadReceiver();
      // One byte past the limit is enough for the file to be refused as too long.
      const bytes = new Uint8Array(await file.slice(0, codeTableLimit() + 1).arrayBuffer());
      onLoad({ name: file.name, letters: readCodeTable(bytes) });
      setError(undefined);
    } catch (fault) {
      setError(`${file.name}: ${sentence(errorText(fault))}`);
    }
  }
  return (
    <Field label="Load a table of your own" hint="Each line has a code in hex and its letter: 5B&nbsp;Ä" error={error}>
      {(control) => (
        <input
          type="file"
          {...control}
          // Otherwise the same file, once mended, could not be picked again.
          onClick={(event) => {
            event.currentTarget.value = "";
          }}
          onChange={({ currentTarget: { files } }) => files?.[0] && load(files[0])}
        />
      )}
    </Field>
  );
}
