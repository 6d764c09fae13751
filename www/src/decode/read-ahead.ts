/** Reads a file ahead of its decoder into one buffer, used again and again, so that a long file makes no garbage. */

const BUFFER_BYTES = 4 << 20;
/** With less than this left, it reads on. It must be more than a step of the decoder leaves unused. */
const REFILL_BELOW = 1 << 19;

let buffer: ArrayBuffer | undefined;
let held: { id: number; start: number; bytes: Uint8Array } | undefined;

/** Bytes of the file from `position` on, good until the next call; nothing where the browser cannot read this way. */
export async function readAhead(id: number, file: Blob, position: number): Promise<Uint8Array | undefined> {
  if (held?.id === id && position >= held.start) {
    const left = held.bytes.subarray(position - held.start);
    if (left.length >= Math.min(REFILL_BELOW, file.size - position)) return left;
  }
  held = undefined;
  try {
    const slice = file.slice(position, position + BUFFER_BYTES);
    const reader = slice.stream().getReader({ mode: "byob" });
    let [room, filled] = [buffer ?? new ArrayBuffer(BUFFER_BYTES), 0];
    // Each read takes the buffer away and gives it back, unless it fails.
    buffer = undefined;
    while (filled < slice.size) {
      const { value } = await reader.read(new Uint8Array(room, filled));
      if (!value?.length) return undefined;
      [room, filled] = [value.buffer, filled + value.length];
    }
    buffer = room;
    held = { id, start: position, bytes: new Uint8Array(room, 0, filled) };
    return held.bytes;
  } catch {
    // The decoder then fetches the bytes itself, and names the cause if it cannot either.
    return undefined;
  }
}
