/** Tools that take two positions, from one drag or two clicks. */

import type { Action, Figure, Pair, Role } from "../../protocol";
import type { Desk } from "../desk";
import { cornersOf, distance, mean, minus, plus, turned } from "../geometry";
import { snap, withUnit } from "../numbers";
import type { Sketch } from "../overlay";
import type { Drag, Pointer, Tool } from "./tool";

export interface Span {
  /** Before the first position, and before the second. */
  hints: [string, string];
  /** Whether positions snap. */
  snaps: boolean;
  plan(from: Pair, to: Pair, step: number): { sketch: Sketch; action?: Action };
  /** What follows the second position, if not the plan's action. The sketch then stays. */
  finish?(from: Pair, to: Pair): void;
}

export class SpanTool implements Tool {
  private ends: { from: Pair; to: Pair; action?: Action } | undefined;

  constructor(
    private readonly desk: Desk,
    private readonly span: Span,
  ) {}

  hint(): string {
    return this.span.hints[this.ends ? 1 : 0];
  }

  hover(pointer: Pointer): void {
    const to = this.aim(pointer);
    if (!this.ends) return;
    const { from } = this.ends;
    const { sketch, action } = this.span.plan(from, to, this.desk.snapper(pointer).step);
    this.ends = { from, to, action };
    this.desk.show(sketch, action);
  }

  click(pointer: Pointer): void {
    const isSecond = this.ends !== undefined;
    this.begin(pointer);
    if (isSecond) this.finish();
  }

  drag(start: Pointer): Drag {
    this.begin(start);
    return { move: this.hover.bind(this), end: this.finish.bind(this) };
  }

  cancel(): boolean {
    const wasBegun = this.ends !== undefined;
    this.ends = undefined;
    this.desk.show(undefined);
    return wasBegun;
  }

  private begin(pointer: Pointer): void {
    const at = this.aim(pointer);
    this.ends ??= { from: at, to: at };
    this.hover(pointer);
  }

  private finish(): void {
    const { ends } = this;
    if (!ends || distance(ends.from, ends.to) === 0) return;
    this.ends = undefined;
    if (this.span.finish) this.span.finish(ends.from, ends.to);
    else this.desk.act(ends.action);
  }

  private aim(pointer: Pointer): Pair {
    const isFree = pointer.isFree || !this.span.snaps;
    return this.desk.aim({ ...pointer, isFree }, { shapes: "outlines" });
  }
}

export function rectangle(desk: Desk, role: Role): Span {
  return {
    hints: ["Drag from one corner to the opposite one", "Now the opposite corner"],
    snaps: true,
    plan(from, to) {
      const [width, height] = minus(to, from);
      const text = `${desk.round(Math.abs(width))} × ${desk.measure(Math.abs(height))}`;
      const sketch = { rings: [cornersOf(from, to)], labels: [{ at: mean([from, to]), text }] };
      const figure: Figure = { kind: "rect", from, to };
      return { sketch, action: width && height ? { do: "add", role, figure } : undefined };
    },
  };
}

export function ringOf(centre: Pair, radius: number): Pair[] {
  return Array.from({ length: 48 }, (_, k) => turned(plus(centre, [radius, 0]), centre, 7.5 * k));
}

export function circle(desk: Desk): Span {
  return {
    hints: ["Drag from the centre outward", "Now a place on the rim"],
    snaps: true,
    plan(centre, to, step) {
      const radius = snap(distance(centre, to), step / 2);
      const labels = [{ at: centre, text: `radius ${withUnit(radius, desk.canvas.unit)}` }];
      const figure: Figure = { kind: "circle", centre, radius };
      const action: Action = { do: "add", role: "obstacle", figure };
      return {
        sketch: { rings: [ringOf(centre, radius)], labels },
        action: radius ? action : undefined,
      };
    },
  };
}

export function ruler(desk: Desk): Span {
  return {
    hints: ["Click two places to measure between them", "Now the other end"],
    snaps: true,
    plan: (from, to) => ({
      sketch: {
        line: [from, to],
        labels: [{ at: mean([from, to]), text: desk.measure(distance(from, to)) }],
      },
    }),
    finish: () => undefined,
  };
}
