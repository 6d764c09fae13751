/** A function that makes its value at the first call, and then gives the same until `make` calls `forget`, later on. */
export function once<T>(make: (forget: () => void) => T): () => T {
  let made: { value: T } | undefined;
  const forget = () => {
    made = undefined;
  };
  return () => {
    made ??= { value: make(forget) };
    return made.value;
  };
}
