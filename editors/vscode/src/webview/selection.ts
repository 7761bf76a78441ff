/** What is selected, and what keys and the menu do to it. */

import type { Pair, Target } from "../protocol";
import type { Desk } from "./desk";
import { rounded } from "./geometry";
import { objectionToName, type Prompt } from "./prompt";
import { stemOf } from "./site";
import { boxOf } from "./view";

/** Whether it is a shape, a node or a link, which have a place and so can move. */
export function isOfSite({ kind }: Target): boolean {
  return kind === "obstacle" || kind === "node" || kind === "link";
}

export class Selection {
  constructor(
    private readonly desk: Desk,
    private readonly prompt: Prompt,
    private readonly onChange: () => void,
  ) {}

  get targets(): Target[] {
    return this.desk.canvas.overlay.selected;
  }

  /** The shapes, points, vertices and links among them. */
  get movable(): Target[] {
    return this.targets.filter(isOfSite);
  }

  set(targets: Target[]): void {
    this.desk.canvas.overlay.selected = targets;

    this.desk.canvas.requestDraw();
    this.onChange();
  }

  /** Selects it alone, and shows its text. */
  choose(target: Target | undefined): void {
    this.set(target ? [target] : []);
    // A problem is named by its place in a list that has changed since an old picture was drawn.
    if (target && !(this.desk.isOld && target.kind === "problem"))
      this.desk.post({ type: "reveal", target });
  }

  /** One copy stands for all. */
  has(target: Target): boolean {
    return this.targets.some((other) => this.isSame(target, other));
  }

  toggle(target: Target): void {
    const others = this.movable.filter((other) => !this.isSame(target, other));
    this.set(this.has(target) ? others : [...others, target]);
  }

  /** Forgets the shapes and nodes that a new picture lacks. */
  prune(): void {
    const { site, overlay } = this.desk.canvas;
    const isGone = (it: Target) => isOfSite(it) && site.outline(it).length === 0;
    overlay.selected = this.targets.filter((it) => !isGone(it));
  }

  readonly all = (): void => {
    this.set(this.desk.canvas.site.within());
  };

  readonly delete = (): void => {
    const targets = this.targets.filter(({ kind }) => kind !== "problem");
    const [only, other] = targets;
    if (!only) return;
    const owner = only.kind === "node" && !other ? this.desk.canvas.site.shapeOf(only) : undefined;
    this.desk.act({ do: "delete", targets });
    this.set(owner ? [{ kind: "obstacle", name: owner.name }] : []);
  };

  /** The duplicate stands clear of the original, beside its longer side. */
  readonly duplicate = (): void => {
    const { site, view } = this.desk.canvas;
    const copies = this.movable.flatMap((target) => site.copiesOf(target));
    const { left, right, bottom, top } = boxOf(copies.flatMap((copy) => site.outline(copy)));
    if (!Number.isFinite(left)) return;
    const [width, height, { step }] = [right - left, top - bottom, this.desk.snapper()];
    const by: Pair = width > height ? [0, -(height + 5 * step) * view.up] : [width + 5 * step, 0];
    this.desk.act({ do: "duplicate", targets: this.movable, by: rounded(by, step) });
  };

  readonly copy = (): void => {
    if (this.movable.length > 0) this.desk.post({ type: "copy", targets: this.movable });
  };

  readonly cut = (): void => {
    const targets = this.movable.filter((it) => this.desk.canvas.site.isWhole(it));
    if (targets.length > 0) this.desk.change((seen) => ({ type: "cut", targets, seen }));
  };

  /** What would lie on its own original goes to `at`, or else to the middle of the pane. */
  paste(at: Pair | undefined): void {
    const [{ x, y }, { step }] = [this.desk.canvas.view.camera, this.desk.snapper()];
    this.desk.change((seen) => ({ type: "paste", at: at ?? [x, y], step, seen }));
  }

  /** By round steps to the right and up the screen. Says whether there was anything to move. */
  nudge([right, up]: Pair): boolean {
    const [{ step }, targets] = [this.desk.snapper(), this.movable];
    const by = rounded([right * step, up * step * this.desk.canvas.view.up]);
    if (targets.length > 0) this.desk.act({ do: "move", targets, by });
    return targets.length > 0;
  }

  /** Counterclockwise on the screen. */
  rotate(degrees: number): void {
    const [targets, { up }] = [this.movable, this.desk.canvas.view];
    if (targets.length > 0) this.desk.act({ do: "rotate", targets, degrees: degrees * up });
  }

  readonly rename = async (): Promise<void> => {
    const [target, other] = this.targets;
    if (!target || other || target.kind === "problem") return;
    const name = await this.prompt.ask("Name", stemOf(target.name), objectionToName);
    const owner = this.desk.canvas.site.shapeOf(target);
    const whole: Target = owner ? { kind: "obstacle", name: owner.name } : target;
    if (name) this.desk.post({ type: "rename", target: whole, name });
  };

  private isSame(a: Target, b: Target): boolean {
    const { site } = this.desk.canvas;
    const key = (it: Target) => (site.isWhole(it) ? stemOf(it.name) : it.name);
    return a.kind === b.kind && key(a) === key(b);
  }
}
