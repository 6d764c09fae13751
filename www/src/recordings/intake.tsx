/** The two ways in which files reach the queue. */
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Icon } from "../ui";
import { addFiles } from "./queue";

export function FileButton({ children }: { children: ComponentChildren }) {
  const take = (input: HTMLInputElement) => {
    addFiles([...(input.files ?? [])]);
    // Otherwise choosing the same file again would be no change.
    input.value = "";
  };
  return (
    <label class="button primary">
      <Icon name="upload" />
      {children}
      <input type="file" multiple class="visually-hidden" onChange={(event) => take(event.currentTarget)} />
    </label>
  );
}

/** Takes files dropped anywhere on the page, and says whether some are being held over it. */
export function useDrop() {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragenter" | "dragover" | "dragleave" | "drop", react?: (files: FileList) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        react?.(event.dataTransfer.files);
      };
      addEventListener(type, listener, listening);
    };
    on("dragenter", () => setDepth((depth) => depth + 1));
    on("dragover");
    on("dragleave", () => setDepth((depth) => Math.max(0, depth - 1)));
    on("drop", (files) => {
      setDepth(0);
      addFiles([...files]);
    });
    return () => listening.abort();
  }, []);
  return depth > 0;
}
