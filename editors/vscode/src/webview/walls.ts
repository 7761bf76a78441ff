/** Finds the whole thickness of a wall, which a drawing may give as several lines side by side. */

import type { Pair, Shape } from "../protocol";
import {
  distance,
  dot,
  type Edge,
  least,
  minus,
  nearestOn,
  normalOf,
  plus,
  times,
} from "./geometry";
import { REACH, type Site, tracedEdges } from "./site";

/** In metres: the widest gap within one wall, the thickest wall, and the thickest obstacle that is a mere line. */
const WIDEST_GAP = 0.45;
const THICKEST = 0.8;
const THICKEST_LINE = 0.15;
/** The cosine of the greatest angle between two lines of one wall. */
const PARALLEL = 0.985;

/** A straight piece of a wall. */
export interface Wall {
  /** Its middle. */
  edge: Edge;
  width: number;
  /** How many of the domain's units make a metre, as far as can be told. */
  metre: number;
}

/** Where a shape lies on a line that crosses a wall, in distances along that line. */
type Layer = [from: number, to: number];

/** `scale` is in pixels a unit, and `unit` is the symbol of the domain's unit, if that is known. */
export function wallNear(site: Site, at: Pair, scale: number, unit?: string): Wall | undefined {
  const [known, reach] = [unit === "m" ? 1 : unit === "ft" ? 1 / 0.3048 : undefined, REACH / scale];
  const radius = reach + (THICKEST / 2) * (known ?? 1);
  const sides = solidsNear(site, at, radius).flatMap((shape) =>
    sidesOf(shape).map((edge) => ({
      shape,
      edge,
      gap: distance(nearestOn(edge, at), at) - (shape.line?.width ?? 0) / 2,
    })),
  );
  const nearest = least(sides, ({ gap }) => gap, radius);
  if (!nearest) return undefined;
  const { shape, edge } = nearest;
  const metre = known ?? guessMetre(shape.line?.width);
  const [origin, normal] = [nearestOn(edge, at), normalOf(edge)];
  const own: Layer | undefined = shape.line
    ? [-shape.line.width / 2, shape.line.width / 2]
    : least(
        layersOf(shape, origin, normal, THICKEST * metre),
        (it) => gapBetween(it, [0, 0]),
        metre / 1000,
      );
  if (!own) return undefined;
  const others = solidsNear(site, origin, THICKEST * metre).flatMap((other) =>
    layersOf(other, origin, normal, THICKEST_LINE * metre),
  );
  const [from, to] = widen(own, others, metre);
  const offset = dot(minus(at, origin), normal);
  const beyondEnd = distance(at, plus(origin, times(normal, offset)));
  if (offset < from - reach || offset > to + reach || beyondEnd > reach) return undefined;
  const shift = times(normal, (from + to) / 2);
  return { edge: [plus(edge[0], shift), plus(edge[1], shift)], width: to - from, metre };
}

/** A plan is taken to be in metres, unless its wall would then be absurd. Such a wall counts as 20 cm. */
function guessMetre(width = 0.2): number {
  return width >= 0.01 && width <= 1 ? 1 : 5 * width;
}

function solidsNear(site: Site, at: Pair, reach: number): Shape[] {
  const isSolid = ({ role, round }: Shape) => role !== "floor" && role !== "opening" && !round;
  return [...site.shapesNear(at, reach)].filter(isSolid);
}

function sidesOf(shape: Shape): Edge[] {
  return tracedEdges(shape).filter((edge) => distance(...edge) > 0);
}

/** The parts of a shape that the line crosses squarely. Those of an obstacle may be at most `thickest`. */
function layersOf(shape: Shape, origin: Pair, normal: Pair, thickest: number): Layer[] {
  const crossings = sidesOf(shape).flatMap((edge) => {
    const [a, b] = [minus(edge[0], origin), minus(edge[1], origin)];
    const [sideA, sideB] = [
      a[0] * normal[1] - a[1] * normal[0],
      b[0] * normal[1] - b[1] * normal[0],
    ];
    if (sideA > 0 === sideB > 0) return [];
    const at = dot(plus(a, times(minus(b, a), sideA / (sideA - sideB))), normal);
    return [{ at, isSquare: Math.abs(dot(normalOf(edge), normal)) >= PARALLEL }];
  });
  crossings.sort((a, b) => a.at - b.at);
  return crossings.flatMap(({ at, isSquare }, index): Layer[] => {
    if (!isSquare) return [];
    if (shape.line) return [[at - shape.line.width / 2, at + shape.line.width / 2]];
    const exit = index % 2 === 0 ? crossings[index + 1] : undefined;
    return exit?.isSquare && exit.at - at <= thickest ? [[at, exit.at]] : [];
  });
}

function gapBetween(a: Layer, b: Layer): number {
  return Math.max(a[0] - b[1], b[0] - a[1], 0);
}

/** Takes in the nearest of `others` again and again, while they can be one wall. */
function widen(wall: Layer, others: Layer[], metre: number): Layer {
  const joined = ([from, to]: Layer): Layer => [Math.min(from, wall[0]), Math.max(to, wall[1])];
  const adds = (other: Layer) => {
    const [from, to] = joined(other);
    return to - from > wall[1] - wall[0] && to - from <= THICKEST * metre;
  };
  const next = least(others.filter(adds), (other) => gapBetween(wall, other), WIDEST_GAP * metre);
  return next ? widen(joined(next), others, metre) : wall;
}
