/** What the user is pointing at or doing, drawn over the picture. */

import type { Pair, Target } from "../protocol";
import { svg } from "./dom";
import { plus } from "./geometry";
import type { Site } from "./site";
import type { Snapped } from "./snapping";
import { boxOf, type View } from "./view";

/** How far above the selection the knob that turns it stands, in pixels. */
const KNOB = 22;

/** What is being drawn, dragged or measured. */
export interface Sketch {
  rings?: Pair[][];
  /** An open line, which has the width of its wall if it is one. */
  line?: Pair[];
  width?: number;
  labels?: { at: Pair; text: string }[];
}

export class Overlay {
  readonly element = svg("g", { id: "overlay" });

  readonly labels = svg("g", { id: "sizes" });
  hovered: Target | undefined;
  selected: Target[] = [];
  /** Whether the selection has handles. */
  isEditable = true;
  sketch: Sketch | undefined;
  /** Whether the sketch would bring an error or a warning. */
  isDoubtful = false;
  /** Where a click would land. */
  aim: Snapped | undefined;
  /** The node at which a packet is, and the one it goes to next. */
  hop: Pair[] = [];

  draw(view: View, site: Site): void {
    const path = (points: Pair[]) => `M${points.map((at) => view.toScreen(at)).join("L")}`;
    const dot = (style: string, [cx, cy]: Pair, r: number) =>
      svg("circle", { class: style, cx, cy, r });
    const shape = (style: string, points: Pair[]): SVGElement[] => {
      const [first, second] = points;
      if (!first) return [];
      if (!second) return [dot(style, view.toScreen(first), 8)];
      return [svg("path", { class: style, d: `${path(points)}Z` })];
    };
    const copies = this.selected.flatMap((target) => site.copiesOf(target));
    const { rings = [], line, width = 0, labels = [] } = this.sketch ?? {};
    const ghost = this.isDoubtful ? "ghost doubtful" : "ghost";
    const thickness = Math.max(width * view.camera.scale, 2);
    const knob = this.sketch ? undefined : this.knob(view, site);
    const handles = this.sketch ? [] : [...this.handles(view, site), ...this.grips(site)];
    this.element.replaceChildren(
      ...(this.hovered ? shape("hovered", site.outline(this.hovered)) : []),
      ...copies.flatMap((copy) => {
        const isFloor = site.shapes.get(copy.name)?.role === "floor";
        return shape(isFloor ? "selected hollowed" : "selected", site.outline(copy));
      }),
      ...(this.hop.length > 1 ? shape("hop", this.hop) : []),
      ...shape("packet", this.hop.slice(0, 1)),
      ...rings.flatMap((ring) => shape(ghost, ring)),
      ...(line ? [svg("path", { class: "stroke", d: path(line), "stroke-width": thickness })] : []),
      ...(line ?? []).map((at) => dot("handle", view.toScreen(at), 3)),
      ...handles.map(({ at }) => dot("handle", view.toScreen(at), 4)),
      ...(knob
        ? [svg("path", { d: `M${knob.join()}v${KNOB - 6}` }), dot("handle knob", knob, 5)]
        : []),
      ...(this.aim
        ? [dot(`aim ${this.aim.to}`, view.toScreen(this.aim.at), this.aim.to === "grid" ? 2.5 : 6)]
        : []),
    );
    this.labels.replaceChildren(
      ...labels.map(({ at, text }) => {
        const [x, y] = plus(view.toScreen(at), [0, -9]);
        return svg("text", { x, y, class: "strong", "text-anchor": "middle" }, text);
      }),
    );
  }

  /** The vertices that can be dragged: those of the one shape that is selected. */
  handles(view: View, site: Site) {
    const [only, other] = this.selected;
    return only && !other && this.isEditable ? site.handlesOf(only, view.camera.scale) : [];
  }

  /** The stops or the ends that can be dragged: those of the one link or query that is selected. */
  grips(site: Site) {
    const [only, other] = this.selected;
    return only && !other && this.isEditable ? site.gripsOf(only) : [];
  }

  /** Where on the screen the selection can be turned. A point or a circle alone has no such place. */
  knob(view: View, site: Site): Pair | undefined {
    const wholes = this.selected
      .filter((it) => site.isWhole(it))
      .flatMap((it) => site.copiesOf(it));
    const [only, other] = wholes;
    const isRound = only?.kind === "node" || site.shapes.get(only?.name ?? "")?.round;
    if (!only || !this.isEditable || (isRound && !other)) return undefined;
    const box = boxOf(wholes.flatMap((it) => site.outline(it)).map((at) => view.toScreen(at)));
    return Number.isFinite(box.left) ? [(box.left + box.right) / 2, box.bottom - KNOB] : undefined;
  }
}
