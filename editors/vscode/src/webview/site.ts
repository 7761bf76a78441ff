/** The shapes of a picture by name and by place. */

import type { Pair, Picture, Shape, Target } from "../protocol";
import { boxOf } from "./view";

/** How near the pointer must come to a node, in pixels. */
const REACH = 8;
/** An obstacle smaller than this on screen is picked whole, since its vertices cannot be told apart. */
const LEAST_SIZE = 24;

export class Site {
  private readonly obstacles = new Map<string, Shape & { size: number }>();
  private readonly points = new Map<string, Pair>();
  private readonly corners = new Map<string, Pair>();

  constructor({ obstacles, points }: Pick<Picture, "obstacles" | "points">) {
    for (const obstacle of obstacles) {
      const { left, right, bottom, top } = boxOf(obstacle.vertices);
      this.obstacles.set(obstacle.name, {
        ...obstacle,
        size: Math.max(right - left, top - bottom),
      });
      for (const { name, at } of obstacle.corners ?? []) this.corners.set(name, at);
    }
    for (const { name, at } of points) this.points.set(name, at);
  }

  /** The node within reach of a place, at `scale` pixels a unit. */
  nodeNear([x, y]: Pair, scale: number): Target | undefined {
    let nearest: string | undefined;
    let least = REACH / scale;
    const isNearer = (at: Pair) => {
      const distance = Math.hypot(at[0] - x, at[1] - y);
      least = Math.min(least, distance);
      return distance === least;
    };
    for (const { name, vertices, corners, size } of this.obstacles.values()) {
      if (size * scale < LEAST_SIZE) continue;
      for (const corner of corners ?? []) if (isNearer(corner.at)) nearest = corner.name;
      for (const [index, vertex] of vertices.entries())
        if (isNearer(vertex)) nearest = `${name}[${index}]`;
    }
    for (const [name, at] of this.points) if (isNearer(at)) nearest = name;
    return nearest === undefined ? undefined : { kind: "node", name: nearest };
  }

  /** Whether a drag that starts on `target` is meant to move it, rather than to pan. */
  canDrag({ kind, name }: Target, scale: number): boolean {
    return (
      (kind === "node" && (this.points.has(name) || this.vertex(name) !== undefined)) ||
      (kind === "obstacle" && (this.obstacles.get(name)?.size ?? 0) * scale >= LEAST_SIZE)
    );
  }

  /** An obstacle's vertices, or a node's one position. */
  outline({ kind, name }: Target): Pair[] {
    if (kind === "obstacle") return this.obstacles.get(name)?.vertices ?? [];
    if (kind !== "node") return [];
    const vertex = this.vertex(name);
    const at = vertex
      ? vertex.ring[vertex.index]
      : (this.points.get(name) ?? this.corners.get(name));
    return at ? [at] : [];
  }

  /** The vertices before and after a node on its obstacle. A point has none. */
  neighbours(node: string): Pair[] {
    const vertex = this.vertex(node);
    if (!vertex) return [];
    const { ring, index } = vertex;
    return [ring.at(index - 1), ring[(index + 1) % ring.length]].filter((at) => at !== undefined);
  }

  private vertex(node: string): { ring: Pair[]; index: number } | undefined {
    const [, name = "", index] = /^(.*)\[(\d+)\]$/.exec(node) ?? [];
    const obstacle = this.obstacles.get(name);
    return obstacle && { ring: obstacle.vertices, index: Number(index) };
  }
}
