import { useEffect, useState } from "preact/hooks";
import { describe } from "#core";
import { Inspector } from "../../inspector";
import { unpack } from "../../inspector/link";
import { useUrlParam } from "../../state/route";
import { Notice, ViewHeader } from "../../ui";

async function open(packed: string) {
  const { transmission, charset, table, reading } = await unpack(packed);
  if (table !== undefined && typeof table !== "string") throw new Error("The table is not a text.");
  // This throws unless the content is a transmission.
  describe(transmission, charset, table, reading);
  return { transmission, charset, table, reading };
}

/** A received transmission that someone has put into a link. */
export default function InspectView() {
  const [packed] = useUrlParam("t");
  const [speed] = useUrlParam("speed");
  const [content, setContent] = useState<Awaited<ReturnType<typeof open>> | "broken">();
  useEffect(() => {
    let current = true;
    setContent(undefined);
    open(packed)
      .catch(() => "broken" as const)
      .then((opened) => current && setContent(opened));
    return () => {
      current = false;
    };
  }, [packed]);

  return (
    <>
      <ViewHeader title="A shared transmission" lede="Its words came in the link itself; no server has seen them." />
      {content === "broken" ? (
        <Notice tone="error" title="This link holds no whole transmission">
          Mail and chat programs often cut long links short. Ask for it again, or{" "}
          <a href="#/decode">decode a recording</a>.
        </Notice>
      ) : (
        content && <Inspector {...content} timed={speed !== "unknown"} linked inUrl />
      )}
    </>
  );
}
