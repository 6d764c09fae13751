// A transmission in a link: its JSON, deflated, in URL-safe base 64.

import type { BitPlace, Transmission } from "#core";
import type { Way } from "../letters/way";
import { linkHere, linkTo } from "../state/link";
import type { Focus } from "./atlas";
import { formatFlips } from "./state";

export interface Shared extends Way {
  transmission: Transmission;
  flips: readonly BitPlace[];
  selected: Focus;
  timed: boolean;
  /** The text that the words were read from. */
  dump?: string;
}

type Content = Pick<Shared, "transmission" | keyof Way>;

/** About 20,000 words. It also bounds what a made-up link can unpack to. */
const LARGEST_BYTES = 4 << 20;
const TOO_LONG = "The transmission is too long for a link.";

async function pack(content: unknown) {
  const json = new Blob([JSON.stringify(content)]);
  if (json.size > LARGEST_BYTES) throw new Error(TOO_LONG);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Words that were read from a `dump` lead back to the view that read it, so that the link has its findings too. */
export async function linkToShared({ flips, selected, timed, dump, ...content }: Shared) {
  const params = new URLSearchParams();
  if (selected.word !== undefined) params.set("word", String(selected.word));
  if (selected.bit !== undefined) params.set("bit", String(selected.bit));
  if (flips.length > 0) params.set("flips", formatFlips(flips));
  if (dump !== undefined) return linkHere({ ...Object.fromEntries(params), dump: await pack(dump) });
  if (!timed) params.set("speed", "unknown");
  params.set("t", await pack(content satisfies Content));
  return linkTo({ view: "inspect", path: [], params });
}

/** What `linkToShared` put into a parameter. Only the codec can tell whether that is what it should be. */
export async function unpack<T = Content>(text: string): Promise<T> {
  const packed = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > LARGEST_BYTES) throw new Error(TOO_LONG);
      output.enqueue(chunk);
    },
  });
  return new Response(
    new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit),
  ).json();
}
