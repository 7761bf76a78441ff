/** The grid, its coordinates and the scale bar, which follow the view. */

import { svg } from "./dom";
import { roundStep, snap } from "./numbers";
import type { View } from "./view";

/** The least distance between two lines, in pixels. */
const SPACING = 70;
/** The width of the opaque strips that hold the coordinates, so that no label runs into them. */
const RULER = 16;

export class Grid {
  readonly lines = svg("path", { class: "grid" });
  readonly rulers = svg("g", { class: "caption" });

  draw(view: View): void {
    const step = roundStep(SPACING / view.camera.scale);
    const [left, top] = view.toWorld([0, 0]);
    const [right, bottom] = view.toWorld([view.width, view.height]);
    let data = "";
    const floor = view.height - RULER;
    const captions = [strip(0, 0, RULER, view.height), strip(0, floor, view.width, RULER)];
    for (const value of multiples(step, left, right)) {
      const x = crisp(view.toScreen([value, 0])[0]);
      data += `M${x} 0V${view.height}`;
      captions.push(caption(value, `translate(${x} ${floor + 12})`));
    }
    for (const value of multiples(step, bottom, top)) {
      const y = crisp(view.toScreen([0, value])[1]);
      data += `M0 ${y}H${view.width}`;
      captions.push(caption(value, `translate(12 ${y}) rotate(-90)`));
    }
    this.lines.setAttribute("d", data);
    this.rulers.replaceChildren(...captions, strip(0, floor, RULER, RULER), scaleBar(view, step));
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

function strip(x: number, y: number, width: number, height: number): SVGElement {
  return svg("rect", { class: "paper", x, y, width, height });
}

function caption(value: number, transform: string): SVGElement {
  return svg("text", { class: "small", "text-anchor": "middle", transform }, String(value));
}

function scaleBar(view: View, step: number): SVGElement {
  const length = step * view.camera.scale;
  return svg(
    "g",
    { transform: `translate(${view.width - 8 - length} 16.5)` },
    strip(-8, -17, length + 17, 23),
    svg("path", { class: "rule", d: `M0-4v4h${length}v-4` }),
    caption(snap(step, step), `translate(${length / 2} -4)`),
  );
}
