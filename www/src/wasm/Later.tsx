import type { ComponentChildren } from "preact";
import { Notice } from "../ui";
import { useLatest } from "./useLatest";

export const LoadFailure = () => (
  <Notice tone="error">This part did not load. Check the connection, then reload.</Notice>
);

/** A part that is loaded when it is first shown, so that the first view need not wait for it. */
export function Later<T>({ load, children }: { load: () => Promise<T>; children: (module: T) => ComponentChildren }) {
  const { result, failure } = useLatest("", load);
  if (failure) return <LoadFailure />;
  return result === undefined ? null : children(result);
}
