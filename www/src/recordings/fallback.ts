/** The browser's own decoder, for formats such as Opus that the page has no reader for. */
import { loadReceiver } from "../wasm/receiver";

/** The browser decodes a file whole and in memory, where it grows up to a hundredfold. */
export const FALLBACK_MEGABYTES = 16;
/** Enough for the fastest mode, at half the memory of the usual 48 kHz. */
const RATE = 24_000;

/** The file as WAV, or nothing if it is too large or the browser cannot read it either. */
export async function convert(file: Blob): Promise<Blob | undefined> {
  if (file.size > FALLBACK_MEGABYTES * 1e6) return undefined;
  try {
    const { audioToWav } = await loadReceiver();
    return audioToWav(await new OfflineAudioContext(1, 1, RATE).decodeAudioData(await file.arrayBuffer()));
  } catch {
    return undefined;
  }
}
