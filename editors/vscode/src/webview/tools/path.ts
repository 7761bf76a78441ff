/** Tools that take a click for each corner: floors, polygons and walls. */

import type { Figure, Pair, Role } from "../../protocol";
import type { Desk } from "../desk";
import { distance, edgesOf, mean } from "../geometry";
import { REACH } from "../site";
import { rectangle, SpanTool } from "./span";
import type { Drag, Pointer, Tool } from "./tool";

const HINTS = {
  floor: "Drag a rectangle, or click the floor's corners one by one",
  obstacle: "Click the obstacle's corners one by one",
  wall: "Drag a straight wall, or click its corners one by one",
};

export class PathTool implements Tool {
  private points: Pair[] = [];
  private readonly rectangle: SpanTool;

  constructor(
    private readonly desk: Desk,
    private readonly role: Exclude<Role, "opening">,
  ) {
    this.rectangle = new SpanTool(desk, rectangle(desk, role));
  }

  hint(): string {
    if (this.points.length === 0) return HINTS[this.role];
    if (!this.canFinish) return "Click the next corner";
    return "Enter or a double click finishes, and Backspace takes a corner back";
  }

  hover(pointer: Pointer): void {
    this.sketch([...this.points, this.aim(pointer)]);
  }

  /** A click on the last corner finishes, and so does one on the first, which closes a wall. */
  click(pointer: Pointer): void {
    const [at, first, last] = [this.aim(pointer), this.points[0], this.points.at(-1)];
    const isRepeat = last !== undefined && distance(at, last) === 0;
    const closes = first !== undefined && distance(at, first) === 0 && this.points.length > 2;
    if (!isRepeat && (!closes || this.role === "wall")) this.points.push(at);
    if (isRepeat || closes) this.finish();
    else this.sketch(this.points);
  }

  /** The second click of one that closed a shape must not begin the next. */
  doubleClick(): void {
    if (this.points.length === 1) this.cancel();
  }

  drag(start: Pointer): Drag | undefined {
    if (this.points.length > 0 || this.role === "obstacle") return undefined;
    if (this.role === "floor") return this.rectangle.drag(start);
    const from = this.aim(start);
    this.points = [from];
    let to = from;
    return {
      move: (pointer) => {
        to = this.aim(pointer);
        this.sketch([from, to]);
      },
      end: () => {
        if (distance(from, to) > 0) this.points.push(to);
        this.finish();
      },
    };
  }

  key(key: string): boolean {
    if (this.points.length === 0) return false;
    if (key === "Enter") this.finish();
    else if (key === "Backspace" || key === "Delete") this.points.pop();
    else return false;
    this.sketch(this.points);
    return true;
  }

  cancel(): boolean {
    const wasBegun = this.points.length > 0;
    this.points = [];
    return this.rectangle.cancel() || wasBegun;
  }

  private get canFinish(): boolean {
    return this.points.length >= (this.role === "wall" ? 2 : 3);
  }

  private finish(): void {
    if (!this.canFinish) return;
    const { points, role, desk } = this;
    const figure: Figure =
      role === "wall"
        ? { kind: "line", points, width: desk.wallWidth }
        : { kind: "polygon", points };
    this.points = [];
    desk.act({ do: "add", role, figure });
  }

  private aim(pointer: Pointer): Pair {
    const { overlay, view } = this.desk.canvas;
    const guides = [...this.points.slice(-1), ...this.points.slice(0, 1)];
    const own = guides.find((at) => distance(at, pointer.at) * view.camera.scale <= REACH);
    if (own) overlay.aim = { at: own, to: "corner" };
    return (
      own ??
      this.desk.aim(pointer, { shapes: this.role === "obstacle" ? "outlines" : "middles", guides })
    );
  }

  private sketch(line: Pair[]): void {
    const { desk, role } = this;
    const labels = edgesOf(line, "open")
      .filter((edge) => distance(...edge) > 0)
      .map((edge) => ({ at: mean(edge), text: desk.measure(distance(...edge)) }));
    const body =
      role === "wall" ? { width: desk.wallWidth } : { rings: line.length > 2 ? [line] : [] };
    desk.show(this.points.length > 0 ? { line, labels, ...body } : undefined);
  }
}
