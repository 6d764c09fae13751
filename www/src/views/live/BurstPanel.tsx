import { useEffect, useState } from "preact/hooks";
import { describe } from "#core";
import type { Burst } from "#receiver";
import { settings } from "../../devices/settings";
import { Inspector, type Trace } from "../../inspector";
import { paceOf } from "../../inspector/air/timeline";
import { useReader } from "../../pages";
import { usePart } from "../../state/watch";
import { Notice } from "../../ui";
import type { LogRow } from "./log/rows";
import { decoder } from "./state";

const ASK_AGAIN_MS = 400;

function traceOf(burst: Burst, { samples, rate }: { samples: Float32Array; rate: number }): Trace {
  const pace = paceOf(burst, describe(burst.transmission, "ascii").seconds);
  const rms = Math.sqrt(samples.reduce((sum, sample) => sum + sample ** 2, 1e-12) / samples.length);
  return { label: "As received", samples, rate: rate * pace, start: 0, reach: 1.8 * rms };
}

/** The transmission that carried a page, bit by bit. Give each row its own, by key. */
export function BurstPanel({ row }: { row: LogRow }) {
  const current = decoder.value;
  const reader = useReader(usePart(() => settings.value.charset));
  const [burst, setBurst] = useState<Burst | "on-air" | "gone">();
  const [recorded, setRecorded] = useState<Trace>();

  useEffect(() => {
    if (!current?.heard.has(row)) return setBurst("gone");
    let timer: ReturnType<typeof setTimeout> | undefined;
    let wanted = true;
    const ask = async () => {
      const answer = await current.ask(async (remote) => remote.burst(row.reception.burst));
      if (!wanted) return;
      setBurst(answer ?? "gone");
      if (answer === "on-air") timer = setTimeout(ask, ASK_AGAIN_MS);
      if (typeof answer !== "object") return;
      const signal = await current.ask(async (remote) => remote.trace(answer.id));
      if (wanted && signal) setRecorded(traceOf(answer, signal));
    };
    void ask();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [current, row]);

  if (burst === undefined) return null;
  if (burst === "on-air") return <Notice>Its transmission is still on the air. The bits appear when it ends.</Notice>;
  if (burst === "gone") {
    return <Notice>This page's bits are gone: only the latest transmissions of this visit can be inspected.</Notice>;
  }
  const { page } = reader.shown(row).reception;
  return <Inspector transmission={burst.transmission} {...reader.way(row)} {...{ page, recorded }} received />;
}
