import { useEffect, useRef, useState } from "preact/hooks";
import { errorText, sentence } from "../ui";

/**
 * The outcome of slow `work`, done anew when `key` changes. Only one runs at a time, and keys that were overtaken
 * meanwhile are skipped, so a slider or a held key cannot build up a queue. Until the next outcome, the last one stays.
 */
export function useLatest<T>(key: unknown, work: (() => Promise<T>) | undefined) {
  const [outcome, setOutcome] = useState<{ key: unknown; result?: T; failure?: string }>();
  const working = useRef(false);
  const fresh = outcome !== undefined && outcome.key === key;

  useEffect(() => {
    if (!work || fresh || working.current) return;
    working.current = true;
    void work()
      .then(
        (result) => ({ result }),
        (error: unknown) => ({ failure: sentence(errorText(error)) }),
      )
      .then((ended) => {
        working.current = false;
        setOutcome({ key, ...ended });
      });
  }, [key, outcome, work === undefined]);

  return { result: outcome?.result, failure: outcome?.failure, fresh };
}
