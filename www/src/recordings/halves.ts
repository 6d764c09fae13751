/** Recordings that are two files of one name: samples, and a description of them. */
import { descriptionsOf } from "#core";

/** Whether `description` says what the samples in `samples` are. A memory card's names may come in either case. */
export function describes(description: File, samples: File): boolean {
  return descriptionsOf(samples.name.toLowerCase()).includes(description.name.toLowerCase());
}

/** The name of the file in which a PortaPack would have noted the rate of these samples. */
export function portapackTxtOf(name: string): string | undefined {
  return descriptionsOf(name).find((description) => description.endsWith(".TXT"));
}
