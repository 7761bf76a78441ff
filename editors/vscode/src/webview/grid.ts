/** The grid, its coordinates and the scale bar, which follow the view. */

import { svg } from "./dom";
import { RESOLUTION, roundStep, snap, withUnit } from "./numbers";
import { ticks } from "./ruler";
import type { View } from "./view";

/** The least distance between two lines, in pixels. */
const SPACING = 70;
/** The width of the opaque strips that hold the coordinates, so that no label runs into them. */
const RULER = 16;

export class Grid {
  readonly lines = svg("path", { class: "grid" });
  readonly rulers = svg("g", { class: "caption" });

  draw(view: View, unit: string | undefined): void {
    const step = Math.max(roundStep(SPACING / view.camera.scale), RESOLUTION);
    const [left, top] = view.toWorld([0, 0]);
    const [right, bottom] = view.toWorld([view.width, view.height]);
    let data = "";
    const floor = view.height - RULER;
    const captions = [strip(0, 0, RULER, view.height), strip(0, floor, view.width, RULER)];
    const columns = ticks(step, [left, right], (x) => view.toScreen([x, 0])[0], [
      RULER,
      view.width,
    ]);
    for (const { pixel: x, caption: text } of columns) {
      data += `M${x} 0V${view.height}`;
      if (text) captions.push(caption(text, `translate(${x} ${floor + 12})`));
    }
    const [least, greatest] = [Math.min(bottom, top), Math.max(bottom, top)];
    const rows = ticks(step, [least, greatest], (y) => view.toScreen([0, y])[1], [0, floor]);
    for (const { pixel: y, caption: text } of rows) {
      data += `M0 ${y}H${view.width}`;
      if (text) captions.push(caption(text, `translate(12 ${y}) rotate(-90)`));
    }
    this.lines.setAttribute("d", data);
    this.rulers.replaceChildren(
      ...captions,
      scaleBar(view, step, withUnit(snap(step, step), unit)),
    );
  }
}

function strip(x: number, y: number, width: number, height: number): SVGElement {
  return svg("rect", { class: "paper", x, y, width, height });
}

function caption(text: string, transform: string): SVGElement {
  return svg("text", { class: "small", "text-anchor": "middle", transform }, text);
}

function scaleBar(view: View, step: number, text: string): SVGElement {
  const length = step * view.camera.scale;
  return svg(
    "g",
    { transform: `translate(${RULER + 8} ${Math.floor(view.height) - RULER - 5.5})` },
    strip(-8, -17, length + 17, 23),
    svg("path", { class: "rule", d: `M0-4v4h${length}v-4` }),
    caption(text, `translate(${length / 2} -4)`),
  );
}
