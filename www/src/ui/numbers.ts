export const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(most, value));

/** The whole numbers from 0 up to, but without, `length`. */
export const range = (length: number) => Array.from({ length }, (_, index) => index);
