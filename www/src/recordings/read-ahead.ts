/**
 * Reads a file ahead of its decoder, in one stream and into one buffer. Every slice, stream or read is garbage that the
 * browser collects only when tens of megabytes have piled up, so a long file must need few of them.
 */

const BUFFER_BYTES = 2 << 20;
/** With less than this left, it reads on. It must be more than a step of the decoder leaves unused. */
const REFILL_BELOW = 1 << 19;

interface Reading {
  id: number;
  reader: ReadableStreamBYOBReader;
  /** The place of `bytes` in the file. The stream stands at their end. */
  start: number;
  bytes: Uint8Array<ArrayBuffer>;
}

export class ReadAhead {
  #reading: Reading | undefined;

  /** Bytes of the file from `position` on, good until the next call; nothing where the browser cannot read this way. */
  async from(id: number, file: Blob, position: number): Promise<Uint8Array | undefined> {
    try {
      if (
        this.#reading?.id !== id ||
        position < this.#reading.start ||
        position > this.#reading.start + this.#reading.bytes.length
      ) {
        this.stop();
        const reader = file.slice(position).stream().getReader({ mode: "byob" });
        this.#reading = { id, reader, start: position, bytes: new Uint8Array(BUFFER_BYTES).subarray(0, 0) };
      }
      return await fill(this.#reading, position, file.size - position);
    } catch {
      // The decoder then fetches the bytes itself, and names the cause if it cannot either.
      this.stop();
      return undefined;
    }
  }

  /** Lets go of a recording's file, or of whichever is being read. */
  stop(id = this.#reading?.id) {
    if (this.#reading?.id !== id) return;
    this.#reading?.reader.cancel().catch(() => {});
    this.#reading = undefined;
  }
}

async function fill(reading: Reading, position: number, toEnd: number) {
  const left = reading.bytes.subarray(position - reading.start);
  if (left.length >= Math.min(REFILL_BELOW, toEnd)) return left;
  let [buffer, filled] = [left.buffer, left.length];
  new Uint8Array(buffer).set(left);
  const wanted = Math.min(BUFFER_BYTES, toEnd);
  // Each read takes the buffer away and gives it back. Only a browser that does not know `min` needs several.
  while (filled < wanted) {
    const { value } = await reading.reader.read(new Uint8Array(buffer, filled), { min: wanted - filled });
    if (!value?.length) throw new Error("the file ends early");
    [buffer, filled] = [value.buffer, filled + value.length];
  }
  reading.start = position;
  reading.bytes = new Uint8Array(buffer, 0, filled);
  return reading.bytes;
}
