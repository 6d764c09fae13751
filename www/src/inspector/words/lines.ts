// Turns a description's groups and rows into the lines of the list, folding runs of idle words.

import type { Description, GroupRow, WordSummary } from "#core";

/** Neighbouring words. */
export interface Run {
  first: number;
  count: number;
}

/** One word, or a folded run. */
export interface Line extends Run {
  /** The frame or block that starts at this line, if one does. */
  row: string;
}

export interface LineGroup extends Run {
  label: string;
  lines: Line[];
}

export const holds = ({ first, count }: Run, word: number | undefined): word is number =>
  word !== undefined && word >= first && word < first + count;

/** Only a word with nothing to tell is hidden in a fold. */
const foldable = (word: WordSummary | undefined) => word?.role === "idle" && word.status === "clean";

/** "Frame 1" and "Frame 6" give "Frames 1–6". */
const range = (from: string, to: string) => (from === to ? from : `${from.replace(" ", "s ")}–${to.split(" ").at(-1)}`);

export function toLines({ groups, words }: Description, fold: boolean): LineGroup[] {
  const linesOf = (rows: GroupRow[]) => {
    const lines: Line[] = [];
    let run: { line: Line; from: string } | undefined;
    for (const { label, first, count } of rows) {
      for (let word = first; word < first + count; word++) {
        const folds = fold && foldable(words[word]);
        if (folds && run) {
          run.line.count++;
          if (word === first) run.line.row = range(run.from, label);
          continue;
        }
        // After a fold, a line names its row even in the middle of it.
        const line = { first: word, count: 1, row: word === first || (run && run.line.count > 1) ? label : "" };
        lines.push(line);
        run = folds ? { line, from: label } : undefined;
      }
    }
    return lines;
  };
  return groups.map(({ label, rows }) => ({
    label,
    first: rows[0]?.first ?? 0,
    count: rows.reduce((sum, row) => sum + row.count, 0),
    lines: linesOf(rows),
  }));
}
