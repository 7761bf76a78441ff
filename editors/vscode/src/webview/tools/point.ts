/** The point tool. */

import type { Action, Pair } from "../../protocol";
import type { Desk } from "../desk";
import { spell } from "../geometry";
import type { Pointer, Tool } from "./tool";

export class PointTool implements Tool {
  /** So that a double click adds one. */
  private last = "";

  constructor(private readonly desk: Desk) {}

  hint(): string {
    return "Click where a route may start or end. F2 then names the point";
  }

  hover(pointer: Pointer): void {
    const action = this.plan(pointer);
    const { site, view } = this.desk.canvas;
    if (spell(action.at) !== this.last) this.last = "";
    if (this.last || site.pointNear(pointer.at, view.camera.scale)) this.desk.show(undefined);
    else this.desk.show({ rings: [[action.at]] }, action);
  }

  click(pointer: Pointer): void {
    const action = this.plan(pointer);
    if (spell(action.at) !== this.last) this.desk.act(action);
    this.last = spell(action.at);
  }

  cancel(): boolean {
    this.desk.show(undefined);
    return false;
  }

  private plan(pointer: Pointer): Action & { at: Pair } {
    return { do: "addPoint", at: this.desk.aim(pointer, { shapes: "none" }) };
  }
}
