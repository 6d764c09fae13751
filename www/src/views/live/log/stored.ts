/** A received page as it is stored, and back. */
import type { Charset, Note } from "#receiver";
import type { StoredPage } from "../../../storage/format";
import type { Heard } from "../decoder/decoder";
import type { Source } from "../source";

export function toStored({ receivedAt, source, reception: { page, signal } }: Heard & { source: Source }): StoredPage {
  const { flex } = page;
  return {
    receivedAt,
    source,
    mode: page.mode,
    capcode: page.capcode ?? null,
    members: page.members,
    function: page.function ?? null,
    kind: page.kind,
    text: page.text,
    otherReading: page.other_reading ?? null,
    charset: page.charset,
    damaged: page.damaged,
    correctedBits: page.corrected_bits,
    notes: page.notes,
    flex: flex
      ? {
          cycle: flex.cycle,
          frame: flex.frame,
          phase: flex.phase,
          vector: flex.vector ?? null,
          priority: flex.priority,
          number: flex.number ?? null,
          source: flex.source ?? null,
        }
      : null,
    frequencyHz: signal.frequency_hz ?? null,
    offsetHz: signal.offset_hz,
    qualityDb: signal.quality_db,
    inverted: signal.inverted,
    tones: signal.tones,
  };
}

export function fromStored(stored: StoredPage): Heard {
  const { mode, members, kind, text, damaged, flex, inverted, tones, receivedAt } = stored;
  const page = {
    ...{ mode, members, kind, text, damaged },
    charset: stored.charset as Charset,
    capcode: stored.capcode ?? undefined,
    function: stored.function ?? undefined,
    other_reading: stored.otherReading ?? undefined,
    corrected_bits: stored.correctedBits,
    time: 0,
    notes: stored.notes as Note[],
    flex: flex
      ? {
          ...flex,
          vector: flex.vector ?? undefined,
          number: flex.number ?? undefined,
          source: flex.source ?? undefined,
        }
      : undefined,
  };
  const signal = {
    ...{ inverted, tones },
    frequency_hz: stored.frequencyHz ?? undefined,
    offset_hz: stored.offsetHz,
    quality_db: stored.qualityDb,
  };
  return { reception: { page, signal, burst: 0 }, receivedAt };
}
