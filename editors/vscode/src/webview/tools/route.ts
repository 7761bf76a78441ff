/** Choosing a route's ends: by two clicks with the route tool, or by dragging an end of a query. */

import type { Action, Ends } from "../../protocol";
import type { Desk } from "../desk";
import { spellOn } from "../ends";
import type { Routes } from "../routes";
import type { Drag, Pointer, Tool } from "./tool";

/** From a first click, a route follows the pointer until the second. */
export class RouteTool implements Tool {
  readonly spansLevels = true;
  private start: string | undefined;

  constructor(
    private readonly desk: Desk,
    private readonly routes: Routes,
  ) {}

  hint(): string {
    return this.start === undefined
      ? "Click where a route starts: a point, a corner or the ground"
      : `Click where the route from ${this.start} ends`;
  }

  hover(pointer: Pointer): void {
    const to = endAt(this.desk, pointer);
    if (this.start !== undefined) this.routes.try({ from: this.start, to });
  }

  click(pointer: Pointer): void {
    const [from, to] = [this.start, endAt(this.desk, pointer)];
    if (from === undefined) this.start = to;
    if (from === undefined || from === to) return;
    this.start = undefined;
    this.routes.open({ from, to });
  }

  cancel(): boolean {
    const wasBegun = this.start !== undefined;
    this.start = undefined;
    this.routes.try(undefined);
    return wasBegun;
  }
}

/** The route follows the pointer, and the query changes when it is let go. */
export function rerouting(
  desk: Desk,
  routes: Routes,
  query: string,
  old: Ends,
  end: keyof Ends,
): Drag {
  let [ends, action]: [Ends, Action?] = [old];
  return {
    move(pointer) {
      ends = { ...old, [end]: endAt(desk, pointer) };
      action = ends[end] === old[end] ? undefined : { do: "reroute", query, [end]: ends[end] };
      routes.try(ends);
      desk.show({}, action);
    },
    end() {
      if (action && routes.isOpen(old)) routes.open(ends);
      desk.act(action);
    },
  };
}

/** An end as a query has it: the node under the pointer, or else the position. */
function endAt(desk: Desk, pointer: Pointer): string {
  const { site, view, overlay } = desk.canvas;
  const position = desk.aim(pointer, { shapes: "none" });
  overlay.hovered = site.nodeNear(pointer.at, view.camera.scale);
  if (overlay.hovered) overlay.aim = undefined;
  return overlay.hovered?.name ?? spellOn(position, site.level);
}
