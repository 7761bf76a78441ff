/** Where a position is drawn to: a corner, else an edge, else a round number that suits the zoom. */

import type { Pair, Shape } from "../protocol";
import { distance, edgesOf, least, minus, nearestOn, plus, rounded } from "./geometry";
import { RESOLUTION, roundStep } from "./numbers";
import { REACH, type Site, stemOf, tracedEdges } from "./site";

/** The least distance between two round numbers, and how near an edge must come, in pixels. */
const STEP = 4;
const EDGE_REACH = 6;

export interface Snapped {
  at: Pair;
  to: "corner" | "edge" | "grid";
}

export interface Magnets {
  /** A wall meets another at its middle, other shapes meet it at its side, and a point meets nothing. */
  shapes: "middles" | "outlines" | "none";
  /** The names of the statements that are being moved. */
  except?: ReadonlySet<string>;
  /** Positions to keep level with, or above, when near. */
  guides?: readonly Pair[];
}

export class Snapper {
  readonly step: number;

  /** When it is not `on`, a position is only rounded to about a pixel. */
  constructor(
    private readonly site: Site,
    private readonly scale: number,
    private readonly on: boolean,
  ) {
    this.step = Math.max(roundStep((on ? STEP : 0.5) / scale), RESOLUTION);
  }

  position(at: Pair, magnets: Magnets): Snapped {
    const round = rounded(at, this.step);
    const level = (axis: 0 | 1) => {
      const values = (this.on ? (magnets.guides ?? []) : []).map((guide) => guide[axis]);
      return least(values, (it) => Math.abs(it - at[axis]), STEP / this.scale) ?? round[axis];
    };
    return this.attract(at, [level(0), level(1)], magnets);
  }

  /** The offset near `by` that is round, or that brings one of `corners` onto another shape. */
  offset(corners: readonly Pair[], by: Pair, magnets: Magnets): { by: Pair; meeting?: Snapped } {
    const round = rounded(by, this.step);
    const offers = corners.flatMap((corner) => {
      const meeting = this.attract(plus(corner, by), plus(corner, round), magnets);
      return meeting.to === "grid" ? [] : [{ by: rounded(minus(meeting.at, corner)), meeting }];
    });
    const penalty = ({ to }: Snapped) => (to === "corner" ? 0 : REACH / this.scale);
    return least(offers, (it) => distance(it.by, by) + penalty(it.meeting)) ?? { by: round };
  }

  /** `round` is where `at` goes if nothing attracts it, and says where on an edge it lands. */
  private attract(at: Pair, round: Pair, { shapes, except }: Magnets): Snapped {
    const attracts = ({ name, role, round }: Shape) =>
      role !== "opening" && !round && !except?.has(stemOf(name));
    const near = this.on && shapes !== "none" ? this.site.shapesNear(at, REACH / this.scale) : [];
    const edges = [...near]
      .filter(attracts)
      .flatMap((it) => (shapes === "middles" ? tracedEdges(it) : edgesOf(it.vertices, "closed")));
    const corner = least(edges.flat(), (it) => distance(it, at), REACH / this.scale);
    if (corner) return { at: corner, to: "corner" };
    const edge = least(edges, (it) => distance(nearestOn(it, at), at), EDGE_REACH / this.scale);
    return edge ? { at: rounded(nearestOn(edge, round)), to: "edge" } : { at: round, to: "grid" };
  }
}
