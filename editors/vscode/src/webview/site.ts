/** The shapes of a picture by name and by place. */

import type { Pair, Picture, Place, Shape, Target } from "../protocol";
import { distance, type Edge, edgesOf, least, nearestOn } from "./geometry";
import { type Box, boxOf } from "./view";

/** How near the pointer must come to a node, in pixels. */
export const REACH = 8;
/** A shape smaller than this on screen is picked whole, since its vertices cannot be told apart. */
const LEAST_SIZE = 24;

type Boxed = Shape & { box: Box };

/** The name that a statement declares, which its copies and their vertices start with. */
export function stemOf(name: string): string {
  return name.replace(/\[.*/, "");
}

/** A wall's middle, or any other shape's outline. */
export function traceOf({ line, vertices }: Shape): Pair[] {
  return line?.points.map(({ at }) => at) ?? vertices;
}

export function tracedEdges(shape: Shape): Edge[] {
  return edgesOf(traceOf(shape), shape.line ? "open" : "closed");
}

export class Site {
  readonly shapes = new Map<string, Boxed>();
  readonly points = new Map<string, Pair>();
  private readonly corners = new Map<string, Pair>();
  /** The shapes or points of each statement, copy by copy. */
  private readonly copies = new Map<string, Target[]>();

  constructor({ obstacles, points }: Pick<Picture, "obstacles" | "points">) {
    for (const shape of obstacles) {
      this.shapes.set(shape.name, { ...shape, box: boxOf(shape.vertices) });
      for (const { name, at } of shape.corners ?? []) this.corners.set(name, at);
      this.addCopy({ kind: "obstacle", name: shape.name });
    }
    for (const { name, at } of points) {
      this.points.set(name, at);
      this.addCopy({ kind: "node", name });
    }
  }

  get isEmpty(): boolean {
    return this.copies.size === 0;
  }

  /** One target for each statement that has a shape or point wholly in `box`, or for every one. */
  within(box?: Box): Target[] {
    const holds = ([x, y]: Pair) =>
      !box || (x >= box.left && x <= box.right && y >= box.bottom && y <= box.top);
    return [...this.copies.values()].flatMap(
      (copies) => copies.find((copy) => this.outline(copy).every(holds)) ?? [],
    );
  }

  /** Whether it is a shape or a point, which a statement of its own declares. */
  isWhole({ kind, name }: Target): boolean {
    return kind === "obstacle" || (kind === "node" && this.points.has(name));
  }

  /** All that changes with a target: every copy of a shape or a point, or else itself. */
  copiesOf(target: Target): Target[] {
    return (this.isWhole(target) ? this.copies.get(stemOf(target.name)) : undefined) ?? [target];
  }

  /** The shapes whose boxes come within `reach` of a place. */
  *shapesNear([x, y]: Pair, reach: number): Generator<Boxed> {
    for (const shape of this.shapes.values()) {
      const { left, right, bottom, top } = shape.box;
      if (Math.max(left - x, x - right, bottom - y, y - top) <= reach) yield shape;
    }
  }

  /** The node within reach of a place, at `scale` pixels a unit. */
  nodeNear(at: Pair, scale: number): Target | undefined {
    const large = [...this.shapes.values()].filter((shape) => isLarge(shape, scale));
    const near = [...this.shapesNear(at, REACH / scale)].filter((shape) => isLarge(shape, scale));
    const points = [...this.points].map(([name, at]) => ({ name, at }));
    const corners = large.flatMap((shape) => shape.corners ?? []);
    return nodeAmong([...points, ...near.flatMap(verticesOf), ...corners], at, scale);
  }

  pointNear(at: Pair, scale: number): Target | undefined {
    const points = [...this.points].map(([name, at]) => ({ name, at }));
    return nodeAmong(points, at, scale);
  }

  /** The shape with an edge near a place, so that a thin one can be picked too. */
  edgeNear(at: Pair, scale: number): Target | undefined {
    const reach = REACH / 2 / scale;
    const gap = (shape: Shape) =>
      tracedEdges(shape).reduce(
        (gap, it) => Math.min(gap, distance(nearestOn(it, at), at)),
        Infinity,
      );
    const shape = least(this.shapesNear(at, reach), gap, reach);
    return shape && { kind: "obstacle", name: shape.name };
  }

  /** The shape that a target is, or is a vertex of. */
  shapeOf(target: Target): Boxed | undefined {
    if (target.kind === "obstacle") return this.shapes.get(target.name);
    return target.kind === "node" ? this.vertex(target.name)?.shape : undefined;
  }

  /** The vertices by which a shape is reshaped. */
  handlesOf(target: Target, scale: number): Place[] {
    const shape = this.shapeOf(target);
    if (!shape || !isLarge(shape, scale)) return [];
    return shape.line?.points ?? verticesOf(shape).filter((_, k) => !shape.round || k % 4 === 0);
  }

  /** A shape's vertices, or a node's one position. That of a wall's vertex is on its middle. */
  outline({ kind, name }: Target): Pair[] {
    if (kind === "obstacle") return this.shapes.get(name)?.vertices ?? [];
    if (kind !== "node") return [];
    const vertex = this.vertex(name);
    const at =
      vertex?.shape.line?.points.find((point) => point.name === name)?.at ??
      vertex?.shape.vertices[vertex.index] ??
      this.points.get(name) ??
      this.corners.get(name);
    return at ? [at] : [];
  }

  private addCopy(target: Target): void {
    const copies = this.copies.get(stemOf(target.name));
    if (copies) copies.push(target);
    else this.copies.set(stemOf(target.name), [target]);
  }

  private vertex(node: string): { shape: Boxed; index: number } | undefined {
    const [, name = "", index] = /^(.*)\[(\d+)\]$/.exec(node) ?? [];
    const shape = this.shapes.get(name);
    return shape && { shape, index: Number(index) };
  }
}

export function nodeAmong(places: Place[], at: Pair, scale: number): Target | undefined {
  const place = least(places, (place) => distance(place.at, at), REACH / scale);
  return place && { kind: "node", name: place.name };
}

function verticesOf({ name, vertices }: Shape): Place[] {
  return vertices.map((at, index) => ({ name: `${name}[${index}]`, at }));
}

function isLarge({ box }: Boxed, scale: number): boolean {
  return Math.max(box.right - box.left, box.top - box.bottom) * scale >= LEAST_SIZE;
}
