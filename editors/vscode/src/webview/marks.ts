/** Labels and markers. The renderer has said at which zooms each has room; this shows those in view. */

import type { Mark, Picture } from "../protocol";
import { drawn, svg } from "./dom";
import type { View } from "./view";

/** A mark whose anchor is this many pixels outside the pane may still reach into it. */
const OVERHANG = 150;

export class Marks {
  readonly element = svg("g", { id: "marks" });
  private readonly shown = new Map<Mark, Element>();
  private readonly parsed = new Map<number, Element>();
  private picture: Picture | undefined;

  set(picture: Picture | undefined): void {
    this.picture = picture;
    this.shown.clear();
    this.parsed.clear();
    this.element.replaceChildren();
  }

  draw(view: View): void {
    if (!this.picture) return;
    const origin = view.placement(this.picture.frame);
    const within = (pixel: number, size: number) => pixel > -OVERHANG && pixel < size + OVERHANG;
    let previous: Element | undefined;
    for (const mark of this.picture.marks) {
      const [planX, planY, , from, until] = mark;
      const [x, y] = [origin.x + planX * origin.zoom, origin.y + planY * origin.zoom];
      const hasRoom = origin.zoom >= from && origin.zoom < (until ?? Infinity);
      if (hasRoom && within(x, view.width) && within(y, view.height)) {
        previous = this.shown.get(mark) ?? this.insert(mark, previous);
        previous.setAttribute("transform", `translate(${x} ${y})`);
      } else {
        this.shown.get(mark)?.remove();
        this.shown.delete(mark);
      }
    }
  }

  /** Marks stay in the renderer's order, which says what lies on top. */
  private insert(mark: Mark, previous: Element | undefined): Element {
    const [, , glyph] = mark;
    const template = this.parsed.get(glyph) ?? drawn(this.picture?.glyphs[glyph] ?? "");
    this.parsed.set(glyph, template);
    const element = template.cloneNode(true) as Element;
    if (previous) previous.after(element);
    else this.element.prepend(element);
    this.shown.set(mark, element);
    return element;
  }
}
