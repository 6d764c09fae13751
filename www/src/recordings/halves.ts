/** Recordings that are two files of one name: samples, and a description of them. Either may be gzipped. */

const PAIRS = [
  { samples: /\.sigmf-data(\.gz)?$/i, description: /\.sigmf-meta(\.gz)?$/i },
  { samples: /\.c(16|8)(\.gz)?$/i, description: /\.txt(\.gz)?$/i },
];

/** Whether `description` says what the samples in `samples` are. */
export function describes(description: File, samples: File): boolean {
  const stem = ({ name }: File, ending: RegExp) => ending.test(name) && name.replace(ending, "").toLowerCase();
  return PAIRS.some((pair) => {
    const shared = stem(samples, pair.samples);
    return shared !== false && shared === stem(description, pair.description);
  });
}

/** The name of the file in which a PortaPack would have noted the rate of these samples. */
export function portapackTxtOf(name: string): string | undefined {
  return PAIRS[1]?.samples.test(name) ? name.replace(PAIRS[1].samples, ".TXT") : undefined;
}
