/** What the user is pointing at or doing, drawn over the picture. */

import type { Pair, Target } from "../protocol";
import { svg } from "./dom";
import { RESOLUTION, snap } from "./numbers";
import type { Site } from "./site";
import type { View } from "./view";

export interface Drag {
  target: Target;
  by: Pair;
}

export class Overlay {
  readonly element = svg("g", { id: "overlay" });
  hovered: Target | undefined;
  selected: Target | undefined;
  drag: Drag | undefined;
  /** The node at which a packet is, and the one it goes to next. */
  hop: Pair[] = [];

  draw(view: View, site: Site): void {
    const shape = (style: string, points: Pair[]): SVGElement[] => {
      const onScreen = points.map((point) => view.toScreen(point));
      const [first, second] = onScreen;
      if (!first) return [];
      if (!second) return [svg("circle", { class: style, cx: first[0], cy: first[1], r: 8 })];
      return [svg("path", { class: style, d: `M${onScreen.join("L")}Z` })];
    };
    const ghost = ({ target, by }: Drag) => {
      const moved = site.outline(target).map(([x, y]): Pair => [x + by[0], y + by[1]]);
      const edges = site.neighbours(target.name).flatMap((end) => shape("ghost", [end, ...moved]));
      return [...edges, ...shape("ghost", moved)];
    };
    this.element.replaceChildren(
      ...(this.hovered ? shape("hovered", site.outline(this.hovered)) : []),
      ...(this.selected ? shape("selected", site.outline(this.selected)) : []),
      ...(this.hop.length > 1 ? shape("hop", this.hop) : []),
      ...shape("packet", this.hop.slice(0, 1)),
      ...(this.drag ? ghost(this.drag) : []),
    );
  }

  /** A few words on the drag under way, or on what lies under the pointer. */
  describe(site: Site): string {
    const pair = ([x, y]: Pair) => `(${snap(x, RESOLUTION)}, ${snap(y, RESOLUTION)})`;
    const target = this.drag?.target ?? this.hovered;
    if (!target || target.kind === "problem") return "";
    const [dx, dy] = this.drag?.by ?? [0, 0];
    const [at] = site.outline(target);
    if (target.kind === "node" && at) return `${target.name} ${pair([at[0] + dx, at[1] + dy])}`;
    return this.drag ? `${target.name} by ${pair(this.drag.by)}` : target.name;
  }
}
