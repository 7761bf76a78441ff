/** The door tool: an opening that lies along a wall and reaches through it. */

import type { Figure, Pair } from "../../protocol";
import type { Desk } from "../desk";
import { doorway, type Stretch, wallNear } from "../doorway";
import { cornersOf, distance, mean, nearestOn } from "../geometry";
import { rectangle, SpanTool } from "./span";
import type { Drag, Pointer, Tool } from "./tool";

export class DoorTool implements Tool {
  private readonly rectangle: SpanTool;
  private figure: Figure | undefined;
  private isDragging = false;

  constructor(private readonly desk: Desk) {
    this.rectangle = new SpanTool(desk, rectangle(desk, "opening"));
  }

  hint(): string {
    return "Click a wall, or drag along it. Elsewhere, drag a box to cut it open";
  }

  hover(pointer: Pointer): void {
    const wall = this.wallAt(pointer);
    this.desk.canvas.overlay.aim = undefined;
    if (wall) this.plan(wall, this.along(wall, pointer));
    else this.cancel();
  }

  click(pointer: Pointer): void {
    this.hover(pointer);
    if (pointer.over?.kind !== "obstacle" || !this.isDoor(pointer.over.name)) this.finish();
  }

  drag(start: Pointer): Drag {
    const wall = this.wallAt(start);
    if (!wall) return this.rectangle.drag(start);
    this.isDragging = true;
    const from = this.along(wall, start);
    return {
      move: (pointer) => {
        this.plan(wall, from, this.along(wall, pointer));
      },
      end: this.finish.bind(this),
    };
  }

  cancel(): boolean {
    const { isDragging } = this;
    [this.figure, this.isDragging] = [undefined, false];
    return this.rectangle.cancel() || isDragging;
  }

  private isDoor(name: string): boolean {
    return this.desk.canvas.site.shapes.get(name)?.role === "opening";
  }

  private wallAt({ at }: Pointer): Stretch | undefined {
    return wallNear(this.desk.canvas.site, at, this.desk.canvas.view.camera.scale);
  }

  private along({ edge }: Stretch, pointer: Pointer): Pair {
    return nearestOn(edge, this.desk.snapper(pointer).position(pointer.at, { shapes: "none" }).at);
  }

  private plan(wall: Stretch, from: Pair, to?: Pair): void {
    const { figure, ends } = doorway(wall, this.desk.canvas.picture?.clearance ?? 0, from, to);
    const width = distance(...ends);
    this.figure = width > 0 ? figure : undefined;
    const ring = figure.kind === "rect" ? cornersOf(figure.from, figure.to) : figure.points;
    this.desk.show({ rings: [ring], labels: [{ at: mean(ends), text: this.desk.measure(width) }] });
  }

  private finish(): void {
    const { figure } = this;
    this.cancel();
    this.desk.act(figure && { do: "add", role: "opening", figure });
  }
}
