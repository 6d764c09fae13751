// A transmission in a link: its JSON, deflated, in URL-safe base 64.

import type { BitPlace, Transmission } from "#core";
import type { Way } from "../letters/way";
import { formatRoute } from "../state/route";
import type { Focus } from "./atlas";
import { formatFlips } from "./state";

export interface Shared extends Way {
  transmission: Transmission;
  flips: readonly BitPlace[];
  selected: Focus;
  timed: boolean;
}

type Content = Pick<Shared, "transmission" | keyof Way>;

/** About 20,000 words. It also bounds what a made-up link can unpack to. */
const LARGEST_BYTES = 4 << 20;
const TOO_LONG = "The transmission is too long for a link.";

export async function linkTo({ flips, selected, timed, ...content }: Shared) {
  const json = new Blob([JSON.stringify(content satisfies Content)]);
  if (json.size > LARGEST_BYTES) throw new Error(TOO_LONG);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));

  const params = new URLSearchParams();
  if (selected.word !== undefined) params.set("word", String(selected.word));
  if (selected.bit !== undefined) params.set("bit", String(selected.bit));
  if (flips.length > 0) params.set("flips", formatFlips(flips));
  if (!timed) params.set("speed", "unknown");
  params.set("t", base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""));
  return new URL(formatRoute({ view: "inspect", path: [], params }), location.href).href;
}

/** What `linkTo` put into the parameter `t`. Only the codec can tell whether that is a transmission. */
export async function unpack(text: string): Promise<Content> {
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
