/** A field in a row of them, and the width of its name, in pixels. */
interface Span {
  left: number;
  right: number;
  width: number;
}

const GAP = 3;

/**
 * Where the middle of each name goes. A name is never cut short. One that is wider than its field takes the room that a
 * neighbour's name leaves, or else is left out.
 */
export function placeNames(spans: readonly Span[], rowWidth: number): (number | undefined)[] {
  const fits = ({ left, right, width }: Span) => width + GAP <= right - left;
  const middles = spans.map((span) => (fits(span) ? (span.left + span.right) / 2 : undefined));
  /** How far towards `side` a neighbour reaches: with its name, or if that has no place yet with its field. */
  const reach = (index: number, side: -1 | 1) => {
    const [span, middle] = [spans[index], middles[index]];
    if (!span) return side > 0 ? 0 : rowWidth;
    return middle === undefined ? (side > 0 ? span.right : span.left) : middle + side * (span.width / 2 + GAP);
  };
  for (const [index, { left, right, width }] of spans.entries()) {
    const [least, most] = [reach(index - 1, 1) + width / 2, reach(index + 1, -1) - width / 2];
    if (least <= most) middles[index] ??= Math.max(least, Math.min(most, (left + right) / 2));
  }
  return middles;
}
