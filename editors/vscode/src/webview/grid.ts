/** The grid, its coordinates and the scale bar, which follow the view. */

import { svg } from "./dom";
import { roundStep, snap } from "./numbers";
import type { View } from "./view";

/** The least distance between two lines, in pixels. */
const SPACING = 70;

export class Grid {
  readonly lines = svg("path", { class: "grid" });
  readonly captions = svg("g", { class: "ticks" });

  draw(view: View): void {
    const step = roundStep(SPACING / view.camera.scale);
    const [left, top] = view.toWorld([0, 0]);
    const [right, bottom] = view.toWorld([view.width, view.height]);
    let data = "";
    const captions = [scaleBar(view, step)];
    for (const value of multiples(step, left, right)) {
      const x = crisp(view.toScreen([value, 0])[0]);
      data += `M${x} 0V${view.height}`;
      if (x > 40) captions.push(caption(value, x + 4, view.height - 5));
    }
    for (const value of multiples(step, bottom, top)) {
      const y = crisp(view.toScreen([0, value])[1]);
      data += `M0 ${y}H${view.width}`;
      if (y < view.height - 20) captions.push(caption(value, 4, y - 4));
    }
    this.lines.setAttribute("d", data);
    this.captions.replaceChildren(...captions);
  }
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) =>
    snap((first + k) * step, step),
  );
}

function crisp(pixel: number): number {
  return Math.floor(pixel) + 0.5;
}

function caption(value: number, x: number, y: number): SVGElement {
  return svg("text", { class: "small", x, y }, String(value));
}

function scaleBar(view: View, step: number): SVGElement {
  const length = step * view.camera.scale;
  const [x, y] = [view.width - 14 - length, 22.5];
  return svg(
    "g",
    { id: "scale" },
    svg("path", { class: "rule", d: `M${x} ${y - 4}v4h${length}v-4` }),
    svg(
      "text",
      { class: "small", x: x + length / 2, y: y - 5, "text-anchor": "middle" },
      String(snap(step, step)),
    ),
  );
}
