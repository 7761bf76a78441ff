/** What linked maps show beneath the plan. It is large, so the server sends it only when it changes. */

import type { Picture, Source } from "../protocol";
import { drawn, svg } from "./dom";
import type { View } from "./view";

export class Underlay {
  readonly element = svg("g", { id: "source" });
  private key: string | undefined;

  /** Takes what any picture brings, even one that is not shown. */
  keep(source: Source | null | undefined): void {
    if (source?.markup === undefined) return;
    this.key = source.key;
    this.element.replaceChildren(drawn(source.markup));
  }

  draw(view: View, { frame, source }: Picture): void {
    this.element.toggleAttribute("hidden", !source || source.key !== this.key);
    if (!source) return;
    const { x, y, zoom } = view.placement(frame);
    const transform = `translate(${x} ${y}) scale(${zoom}) ${source.transform}`;
    this.element.setAttribute("transform", transform);
  }
}
