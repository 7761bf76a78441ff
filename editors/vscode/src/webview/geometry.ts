/** Arithmetic on positions. */

import type { Pair } from "../protocol";
import { RESOLUTION, snap } from "./numbers";

export type Edge = readonly [Pair, Pair];

export const plus = (a: Pair, b: Pair): Pair => [a[0] + b[0], a[1] + b[1]];
export const minus = (a: Pair, b: Pair): Pair => [a[0] - b[0], a[1] - b[1]];
export const times = ([x, y]: Pair, factor: number): Pair => [x * factor, y * factor];
export const dot = (a: Pair, b: Pair): number => a[0] * b[0] + a[1] * b[1];
export const distance = (a: Pair, b: Pair): number => Math.hypot(...minus(a, b));
export const rounded = ([x, y]: Pair, step = RESOLUTION): Pair => [snap(x, step), snap(y, step)];
export const spell = (at: Pair): string => `(${rounded(at).join(", ")})`;

export function mean(points: readonly Pair[]): Pair {
  return times(points.reduce(plus, [0, 0]), 1 / points.length);
}

/** From the x axis towards the y axis. */
export function turned(at: Pair, about: Pair, degrees: number): Pair {
  const [[x, y], angle] = [minus(at, about), (degrees * Math.PI) / 180];
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return plus(about, [x * cos - y * sin, x * sin + y * cos]);
}

export function bearing(from: Pair, to: Pair): number {
  const [x, y] = minus(to, from);
  return (Math.atan2(y, x) * 180) / Math.PI;
}

export function edgesOf(points: readonly Pair[], form: "open" | "closed"): Edge[] {
  return points.flatMap((from, index): Edge[] => {
    const to = points[index + 1] ?? (form === "closed" ? points[0] : undefined);
    return to ? [[from, to]] : [];
  });
}

/** The step of length 1 to an edge's left. */
export function normalOf(edge: Edge): Pair {
  const [[dx, dy], length] = [minus(edge[1], edge[0]), distance(...edge)];
  return [-dy / length, dx / length];
}

export function nearestOn([from, to]: Edge, at: Pair): Pair {
  const [[dx, dy], [x, y]] = [minus(to, from), minus(at, from)];
  const share = (x * dx + y * dy) / (dx * dx + dy * dy || 1);
  return plus(from, times([dx, dy], Math.min(Math.max(share, 0), 1)));
}

export function cornersOf([ax, ay]: Pair, [bx, by]: Pair): Pair[] {
  return [
    [ax, ay],
    [bx, ay],
    [bx, by],
    [ax, by],
  ];
}

/** The item with the least measure, if that is within `limit`. */
export function least<T>(items: Iterable<T>, measure: (item: T) => number, limit = Infinity) {
  let best: T | undefined;
  for (const item of items) {
    const value = measure(item);
    if (value < limit || (value === limit && best === undefined)) [best, limit] = [item, value];
  }
  return best;
}
