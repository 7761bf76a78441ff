/** The door tool: an opening through a wall, or a link across it for a door that can close. */

import type { Action, Pair } from "../../protocol";
import type { Desk } from "../desk";
import { crossing, doorway, endsAround } from "../doorway";
import { spellOn } from "../ends";
import { cornersOf, distance, type Edge, mean, nearestOn } from "../geometry";
import { type Wall, wallNear } from "../walls";
import { rectangle, SpanTool } from "./span";
import type { Drag, Pointer, Tool } from "./tool";

export class DoorTool implements Tool {
  private readonly rectangle: SpanTool;
  private action: Action | undefined;
  private isDragging = false;

  constructor(private readonly desk: Desk) {
    this.rectangle = new SpanTool(desk, rectangle(desk, "opening"));
  }

  hint(): string {
    return this.desk.settings.canClose
      ? "Click a wall. The door is a link across it, which the Close tool shuts"
      : "Click a wall, or drag along it. Elsewhere, drag a box to cut it open";
  }

  hover(pointer: Pointer): void {
    const { desk } = this;
    const wall = this.wallAt(pointer);
    desk.canvas.overlay.aim = undefined;
    if (!wall) {
      this.cancel();
      return;
    }
    const at = this.along(wall, pointer);
    desk.settings.metre = wall.metre;
    if (desk.settings.canClose) this.planLink(crossing(wall, at, desk.clearance));
    else this.planOpening(wall, endsAround(wall, at, desk.doorWidth));
  }

  click(pointer: Pointer): void {
    this.hover(pointer);
    if (!this.isOnDoor(pointer)) this.finish();
  }

  drag(start: Pointer): Drag | undefined {
    if (this.desk.settings.canClose) return undefined;
    const wall = this.wallAt(start);
    if (!wall) return this.rectangle.drag(start);
    this.isDragging = true;
    const from = this.along(wall, start);
    return {
      move: (pointer) => {
        this.planOpening(wall, [from, this.along(wall, pointer)]);
      },
      end: this.finish.bind(this),
    };
  }

  cancel(): boolean {
    const { isDragging } = this;
    [this.action, this.isDragging] = [undefined, false];
    return this.rectangle.cancel() || isDragging;
  }

  private isOnDoor({ at, over }: Pointer): boolean {
    const { site, view } = this.desk.canvas;
    const isOpening = over?.kind === "obstacle" && site.shapes.get(over.name)?.role === "opening";
    return isOpening || site.linkNear(at, view.camera.scale) !== undefined;
  }

  private wallAt({ at }: Pointer): Wall | undefined {
    const { site, view, unit } = this.desk.canvas;
    return wallNear(site, at, view.camera.scale, unit);
  }

  private along({ edge }: Wall, pointer: Pointer): Pair {
    return nearestOn(edge, this.desk.snapper(pointer).position(pointer.at, { shapes: "none" }).at);
  }

  private planOpening(wall: Wall, ends: Edge): void {
    const [figure, width] = [doorway(wall, ends), distance(...ends)];
    this.action = width > 0 ? { do: "add", role: "opening", figure } : undefined;
    const ring = figure.kind === "rect" ? cornersOf(figure.from, figure.to) : figure.points;
    this.desk.show({ rings: [ring], labels: [{ at: mean(ends), text: this.desk.measure(width) }] });
  }

  private planLink(ends: Edge): void {
    const stops = ends.map((at) => spellOn(at, this.desk.canvas.site.level));
    this.action = { do: "addLink", stops, stem: "door" };
    this.desk.show({ line: [...ends] });
  }

  private finish(): void {
    const { action } = this;
    this.cancel();
    this.desk.act(action);
  }
}
