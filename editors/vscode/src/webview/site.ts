/** The shapes of the level on show, by name and by place. */

import type { Ends, Link, Pair, Picture, Place, Shape, Target } from "../protocol";
import { MAIN, positionOf } from "./ends";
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
  readonly level: string;
  /** The links that stop on this level, each with only its stops here. */
  readonly links = new Map<string, Link>();
  readonly queries = new Map<string, Ends>();
  /** The nodes that are neither a point nor a vertex. */
  private readonly corners = new Map<string, Pair>();
  /** The shapes or points of each statement, copy by copy. */
  private readonly copies = new Map<string, Target[]>();

  constructor(picture: Pick<Picture, "obstacles" | "points"> & Partial<Picture>) {
    const { obstacles, points, links = [], legend = [] } = picture;
    this.level = picture.on ?? MAIN;
    for (const link of links) {
      const stops = link.stops.filter(({ level }) => level === this.level);
      if (stops.length > 0) this.links.set(link.name, { ...link, stops });
      for (const { name, at, typed } of stops) if (typed) this.corners.set(name, at);
    }
    for (const { target, ends } of legend)
      if (target?.kind === "query" && ends) this.queries.set(target.name, ends);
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

  /** The link with a stop near a place, or with a step between two stops here. */
  linkNear(at: Pair, scale: number): Target | undefined {
    const gap = ({ stops }: Link) => {
      const places = stops.map((stop) => stop.at);
      const nearest = [...places, ...edgesOf(places, "open").map((edge) => nearestOn(edge, at))];
      return Math.min(...nearest.map((place) => distance(place, at)));
    };
    const link = least(this.links.values(), gap, REACH / scale);
    return link && { kind: "link", name: link.name };
  }

  /** What can be dragged of a link or a query: its typed stops, or its ends, named `from` and `to`. */
  gripsOf({ kind, name }: Target): Place[] {
    if (kind === "link") return this.links.get(name)?.stops.filter(({ typed }) => typed) ?? [];
    const ends = kind === "query" ? this.queries.get(name) : undefined;
    return (["from", "to"] as const).flatMap((end) => {
      const at = ends && this.placeOf(ends[end]);
      return at ? [{ name: end, at }] : [];
    });
  }

  /** Where a node or a position is, if it is on this level. */
  placeOf(end: string): Pair | undefined {
    const position = positionOf(end);
    if (position) return position.level === this.level ? position.at : undefined;
    return this.outline({ kind: "node", name: end })[0];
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

  /** A shape's vertices, a link's stops, or a node's one position. That of a wall's vertex is on its middle. */
  outline({ kind, name }: Target): Pair[] {
    if (kind === "obstacle") return this.shapes.get(name)?.vertices ?? [];
    if (kind === "link") return this.links.get(name)?.stops.map(({ at }) => at) ?? [];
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
