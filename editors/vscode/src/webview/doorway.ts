/** Where a door goes in a wall. */

import type { Figure, Pair } from "../protocol";
import { distance, type Edge, least, minus, nearestOn, plus, rounded, times } from "./geometry";
import { REACH, type Site, tracedEdges } from "./site";

/** A door that is only clicked is this many times as wide as its wall is thick, and as the clearance. */
const BY_THICKNESS = 5;
const BY_CLEARANCE = 3;

/** A straight piece of a wall's middle. */
export interface Stretch {
  edge: Edge;
  width: number;
}

export function wallNear(site: Site, at: Pair, scale: number): Stretch | undefined {
  const stretches = [...site.shapesNear(at, REACH / scale)].flatMap((shape) => {
    const { line } = shape;
    const edges = tracedEdges(shape).filter((edge) => distance(...edge) > 0);
    return line ? edges.map((edge) => ({ edge, width: line.width })) : [];
  });
  const gap = ({ edge, width }: Stretch) => distance(nearestOn(edge, at), at) - width / 2;
  return least(stretches, gap, REACH / scale);
}

/**
 * The opening between two places on a wall, or round one. It stands out by half the wall's width on
 * each side, so that it is seen, and so that no rounding leaves a sliver of a slanted wall.
 */
export function doorway(
  { edge, width }: Stretch,
  clearance: number,
  from: Pair,
  to?: Pair,
): { figure: Extract<Figure, { kind: "rect" | "polygon" }>; ends: Edge } {
  const [dx, dy] = times(minus(edge[1], edge[0]), 1 / distance(...edge));
  const half = times([dx, dy], Math.max(BY_THICKNESS * width, BY_CLEARANCE * clearance) / 2);
  const ends: Edge = to
    ? [from, to]
    : [nearestOn(edge, minus(from, half)), nearestOn(edge, plus(from, half))];
  const out = times([-dy, dx], width);
  const [a, b] = ends;
  if (dx === 0 || dy === 0)
    return {
      figure: { kind: "rect", from: rounded(minus(a, out)), to: rounded(plus(b, out)) },
      ends,
    };
  const step = 10 ** Math.floor(Math.log10(width / 10));
  const points = [minus(a, out), minus(b, out), plus(b, out), plus(a, out)];
  return { figure: { kind: "polygon", points: points.map((at) => rounded(at, step)) }, ends };
}
