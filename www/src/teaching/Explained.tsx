import { useMemo, useState } from "preact/hooks";
import { type Dump, readDump } from "#receiver";
import { Inspector } from "../inspector";
import { errorText, Findings, Notice, SelectField } from "../ui";

export function useDump(text: string): { dump?: Dump; error?: string } {
  return useMemo(() => {
    try {
      return { dump: readDump(text) };
    } catch (error) {
      return { error: errorText(error) };
    }
  }, [text]);
}

/** A dump in the inspector, under what the doctor says of it. Only `own` words have their flips kept in the address. */
export function Explained({ dump, own }: { dump: Dump; own: boolean }) {
  const [chosen, setChosen] = useState(0);
  const { transmissions, lone_word, notes, remarks } = dump;
  const index = Math.min(chosen, transmissions.length - 1);
  const transmission = transmissions[index];
  return (
    <>
      <Findings notes={notes} />
      {remarks.length > 0 && (
        <Notice>
          {remarks.map((remark, place) => (
            <p key={place}>{remark}</p>
          ))}
        </Notice>
      )}
      {transmissions.length > 1 && (
        <div class="controls">
          <SelectField
            label="Transmission"
            value={index}
            onChange={setChosen}
            options={transmissions.map((_, value) => ({ value, label: `${value + 1} of ${transmissions.length}` }))}
          />
        </div>
      )}
      {transmission && (
        <Inspector
          transmission={transmission}
          levels={lone_word == null ? undefined : ["detail"]}
          word={lone_word ?? undefined}
          timed={dump.speed_is_known}
          inUrl={own}
          received={!own}
        />
      )}
    </>
  );
}
