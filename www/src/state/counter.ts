/** A function that gives 1, then 2, and so on. With `least`, it leaps ahead to that number. */
export function counter(): (least?: number) => number {
  let last = 0;
  return (least = 0) => {
    last = Math.max(last + 1, least);
    return last;
  };
}
