import { Component } from "preact";
import type { WordSummary } from "#core";
import type { Atlas, Focus } from "../atlas";
import { KIND_OF_ROLE } from "../atlas";
import { CERTAIN, classes, STATUS } from "../format";
import type { Line } from "./lines";

interface WordLineProps {
  id: string;
  atlas: Atlas;
  line: Line;
  /** Its place among the `lines` of its group, from 0. */
  place: number;
  lines: number;
  /** The word of the line that is shown. */
  index: number;
  word: WordSummary;
  flips: number[] | undefined;
  /** Given only where some of this word is lit. */
  focus: Focus | undefined;
  selected: boolean;
  /** Whether it belongs to the page in focus. */
  related: boolean;
  playing: boolean;
}

/** One codeword. A field is one run of text and not an element for each bit, which keeps a whole frame quick to draw. */
export class WordLine extends Component<WordLineProps> {
  override shouldComponentUpdate(next: WordLineProps) {
    return (Object.keys(next) as (keyof WordLineProps)[]).some((key) => next[key] !== this.props[key]);
  }

  override render(props: WordLineProps) {
    const { id, atlas, line, place, lines, index, word, flips = [], focus, selected, related, playing } = props;
    const digits = atlas.digits(word.received);
    const label = line.count > 1 ? `${word.label} × ${line.count}` : word.label;
    const status = word.status === "clean" ? undefined : STATUS[word.status];
    const repairs = atlas.repairs(word);
    const cursor = focus?.word === index ? focus.bit : undefined;
    const marked = new Set([...repairs, ...flips, ...(cursor === undefined ? [] : [cursor])]);
    return (
      // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus, and names its active option
      <div
        id={id}
        role="option"
        aria-selected={selected}
        aria-posinset={place + 1}
        aria-setsize={lines}
        style={`--place:${place}`}
        data-word={index}
        data-status={word.status}
        data-kind={KIND_OF_ROLE[word.role]}
        class={classes({
          word: true,
          starts: line.row && place > 0,
          folded: line.count > 1,
          lit: focus,
          related,
          playing,
        })}
      >
        <span class="word-row">{line.row}</span>
        <span class="bits" aria-hidden="true">
          {atlas.fieldsOf(word).map(({ kind, start, length }) => (
            <span key={start} data-kind={word.role === "idle" ? "fill" : kind} style={`--length:${length}`}>
              {digits.slice(start, start + length)}
            </span>
          ))}
          {word.certainty && <Doubt certainty={word.certainty} />}
          {[...marked].map((bit) => (
            <b
              key={`bit ${bit}`}
              class={classes({ repaired: repairs.includes(bit), flipped: flips.includes(bit), cursor: bit === cursor })}
              style={`--start:${bit}`}
            >
              {digits[bit]}
            </b>
          ))}
          {focus?.spans.map(
            (span) =>
              span.word === index && (
                <i key={`lit ${span.start}`} style={`--start:${span.start};--length:${span.length}`} />
              ),
          )}
        </span>
        <span class="word-hex">{word.hex}</span>
        <span class="word-label">
          {status && (
            <span class="badge" data-tone={status.tone}>
              {status.label}
            </span>
          )}
          {label !== status?.label && label}
        </span>
      </div>
    );
  }
}

/** A bar behind each bit, as tall as the demodulator's doubt of it. */
function Doubt({ certainty }: { certainty: number[] }) {
  const bars = certainty.map((sure, bit) => (sure < CERTAIN ? `M${bit + 0.1} ${CERTAIN}V${sure}h.8V${CERTAIN}` : ""));
  return (
    <svg class="doubt" viewBox={`0 0 ${certainty.length} ${CERTAIN}`} preserveAspectRatio="none" aria-hidden="true">
      <path d={bars.join("")} />
    </svg>
  );
}
