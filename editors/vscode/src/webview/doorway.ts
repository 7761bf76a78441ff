/** Where a door goes in a wall. */

import type { Figure, Pair } from "../protocol";
import { type Edge, minus, nearestOn, normalOf, plus, rounded, times } from "./geometry";
import { snap } from "./numbers";
import type { Wall } from "./walls";

/** A metre, or more if the clearance needs it. */
export function usualDoorWidth(metre: number, clearance: number): number {
  return snap(Math.max(metre, 3 * clearance), digitOf(metre));
}

/** The two ends of a door of this width round a place on a wall. It stops where the wall does. */
export function endsAround({ edge }: Wall, at: Pair, width: number): Edge {
  const [x, y] = normalOf(edge);
  const half = times([y, -x], width / 2);
  return [nearestOn(edge, minus(at, half)), nearestOn(edge, plus(at, half))];
}

/**
 * The opening between two places on a wall. It stands out a little on each side, so that it is seen,
 * and so that no rounding leaves a sliver of a slanted wall.
 */
export function doorway(
  { edge, width, metre }: Wall,
  [a, b]: Edge,
): Extract<Figure, { kind: "rect" | "polygon" }> {
  const [normal, margin] = [normalOf(edge), Math.min(width / 2, metre / 10)];
  const out = times(normal, width / 2 + margin);
  if (normal.includes(0))
    return { kind: "rect", from: rounded(minus(a, out)), to: rounded(plus(b, out)) };
  const points = [minus(a, out), minus(b, out), plus(b, out), plus(a, out)];
  return { kind: "polygon", points: points.map((at) => rounded(at, digitOf(2 * margin))) };
}

/** The stops of a link across a wall, which lie on the ground beyond the clearance on either side. */
export function crossing({ edge, width, metre }: Wall, at: Pair, clearance: number): Edge {
  const out = times(normalOf(edge), width / 2 + 1.1 * clearance + metre / 5);
  const step = digitOf(metre / 10);
  return [rounded(minus(at, out), step), rounded(plus(at, out), step)];
}

/** The power of ten that is at most a tenth of a length. */
function digitOf(length: number): number {
  return 10 ** Math.floor(Math.log10(length / 10) + 1e-9);
}
