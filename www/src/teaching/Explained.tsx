import { useMemo } from "preact/hooks";
import { type Difference, type Dump, readDump } from "#receiver";
import { Inspector } from "../inspector";
import { unpack } from "../inspector/link";
import { useUrlParam } from "../state/route";
import { errorText, Notice, SelectField } from "../ui";
import { useLatest } from "../wasm/useLatest";

export function useDump(text: string): { dump?: Dump; error?: string } {
  return useMemo(() => {
    try {
      return { dump: readDump(text) };
    } catch (error) {
      return { error: errorText(error) };
    }
  }, [text]);
}

/** The dump that a link has brought, if it has. */
export function useLinkedDump() {
  const [packed] = useUrlParam("dump");
  const { result, failure, fresh } = useLatest(
    packed,
    packed ? async () => String(await unpack<unknown>(packed)) : undefined,
  );
  return { isLinked: packed !== "", text: fresh ? result : undefined, isBroken: fresh && failure !== undefined };
}

export function Remarks({ dump: { remarks } }: { dump: Dump }) {
  if (remarks.length === 0) return null;
  return (
    <Notice>
      {remarks.map((remark, place) => (
        <p key={place}>{remark}</p>
      ))}
    </Notice>
  );
}

interface ExplainedProps {
  dump: Dump;
  text: string;
  /** Whether the address names these words, so that it can keep their flips too. */
  own: boolean;
  /** The word to open at. */
  at?: Difference;
}

/** A dump in the inspector. */
export function Explained({ dump, text, own, at }: ExplainedProps) {
  const [chosen, setChosen] = useUrlParam("transmission");
  const { transmissions, lone_word } = dump;
  const index = [Number(chosen) - 1, at?.transmission].find((index = -1) => index in transmissions) ?? 0;
  const transmission = transmissions[index];
  return (
    <>
      {transmissions.length > 1 && (
        <div class="controls">
          <SelectField
            label="Transmission"
            value={index}
            onChange={(index) => setChosen(String(index + 1))}
            options={transmissions.map((_, value) => ({ value, label: `${value + 1} of ${transmissions.length}` }))}
          />
        </div>
      )}
      {transmission && (
        <Inspector
          transmission={transmission}
          levels={lone_word == null ? undefined : ["detail"]}
          word={lone_word ?? (at?.transmission === index ? at.word : undefined)}
          dump={text}
          timed={dump.speed_is_known}
          inUrl={own}
          received={!own}
        />
      )}
    </>
  );
}
