/** Which coordinates the grid marks along one edge of the pane. */

import { snap } from "./numbers";

/** A digit's width in a caption, and the least gap between two captions, in pixels. */
const DIGIT = 6;
const GAP = 8;

export interface Tick {
  pixel: number;
  /** There is none where it would be cut off, or run into the next. */
  caption: string | undefined;
}

/** The multiples of `step` from `low` to `high`, captioned between the pixels `start` and `end`. */
export function ticks(
  step: number,
  [low, high]: [number, number],
  toPixel: (value: number) => number,
  [start, end]: [number, number],
): Tick[] {
  const first = Math.ceil(low / step);
  const values = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) =>
    snap((first + k) * step, step),
  );
  const width = (value: number): number => DIGIT * String(value).length;
  const widest = Math.max(0, ...values.map(width));
  const stride = Math.ceil((widest + GAP) / Math.abs(toPixel(low + step) - toPixel(low)));
  return values.map((value, k) => {
    const pixel = Math.floor(toPixel(value)) + 0.5;
    const fits = Math.min(pixel - start, end - pixel) >= width(value) / 2;
    return { pixel, caption: fits && (first + k) % stride === 0 ? String(value) : undefined };
  });
}
