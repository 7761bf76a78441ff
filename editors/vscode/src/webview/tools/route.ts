/** The route tool: from a first click, a route follows the pointer until the second. */

import type { Ends } from "../../protocol";
import type { Desk } from "../desk";
import { spell } from "../geometry";
import type { Pointer, Tool } from "./tool";

export class RouteTool implements Tool {
  /** The route from the first click to the pointer. */
  trial: Ends | undefined;
  private start: string | undefined;

  constructor(
    private readonly desk: Desk,
    private readonly onTrial: () => void,
    private readonly onChoose: (ends: Ends) => void,
  ) {}

  hint(): string {
    return this.start === undefined
      ? "Click where a route starts: a point, a corner or the ground"
      : `Click where the route from ${this.start} ends`;
  }

  hover(pointer: Pointer): void {
    const to = this.endAt(pointer);
    if (this.start === undefined || to === this.trial?.to) return;
    this.trial = { from: this.start, to };
    this.onTrial();
  }

  click(pointer: Pointer): void {
    const [from, to] = [this.start, this.endAt(pointer)];
    if (from === undefined) this.start = to;
    if (from === undefined || from === to) return;
    this.start = this.trial = undefined;
    this.onChoose({ from, to });
  }

  cancel(): boolean {
    const wasBegun = this.start !== undefined;
    this.start = this.trial = undefined;
    if (wasBegun) this.onTrial();
    return wasBegun;
  }

  /** An end as a query has it: the node under the pointer, or else the position. */
  private endAt(pointer: Pointer): string {
    const { site, view, overlay } = this.desk.canvas;
    const position = this.desk.aim(pointer, { shapes: "none" });
    overlay.hovered = site.nodeNear(pointer.at, view.camera.scale);
    if (overlay.hovered) overlay.aim = undefined;
    return overlay.hovered?.name ?? spell(position);
  }
}
