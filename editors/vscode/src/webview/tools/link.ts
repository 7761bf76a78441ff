/** The link tool, whose two clicks may be on different levels, and the tool that closes links. */

import type { Action, Pair } from "../../protocol";
import type { Desk } from "../desk";
import { spellOn } from "../ends";
import { distance, mean } from "../geometry";
import type { Routes } from "../routes";
import { REACH } from "../site";
import type { Pointer, Tool } from "./tool";

/** A stop as the link will spell it, and where it is. */
interface Choice {
  name: string;
  at: Pair;
  level: string;
}

export class LinkTool implements Tool {
  readonly spansLevels = true;
  private first: Choice | undefined;

  constructor(private readonly desk: Desk) {}

  hint(): string {
    return this.first
      ? `Click where the link from ${this.first.name} ends. Change the level first for a stair`
      : "Click where a stair, a lift or any other link starts";
  }

  hover(pointer: Pointer): void {
    const [{ first, desk }, stop] = [this, this.stopAt(pointer)];
    if (!first) return;
    const line = [first.at, stop.at];
    const text =
      first.level === stop.level
        ? desk.measure(distance(first.at, stop.at))
        : `from ${first.level}`;
    desk.show({ line, labels: [{ at: mean(line), text }] }, this.plan(stop));
  }

  click(pointer: Pointer): void {
    const stop = this.stopAt(pointer);
    const action = this.plan(stop);
    this.first = action ? undefined : stop;
    if (action) this.desk.act(action);
    else this.desk.show({ rings: [[stop.at]] });
  }

  cancel(): boolean {
    const wasBegun = this.first !== undefined;
    this.first = undefined;
    this.desk.show(undefined);
    return wasBegun;
  }

  private plan(stop: Choice): Action | undefined {
    const [{ first }, { oneWay, cost }] = [this, this.desk.settings];
    if (!first || first.name === stop.name) return undefined;
    const stem = first.level === stop.level ? "link" : "stairs";
    return { do: "addLink", stops: [first.name, stop.name], stem, oneWay, cost };
  }

  /** The point under the pointer, or else the position. Near the first stop, it is straight above or below that. */
  private stopAt(pointer: Pointer): Choice {
    const { site, view, overlay } = this.desk.canvas;
    const [{ level }, { scale }, { first }] = [site, view.camera, this];
    const aim = this.desk.aim(pointer, { shapes: "none", guides: first && [first.at] });
    const point = (overlay.hovered = site.pointNear(pointer.at, scale));
    const [place] = point ? site.outline(point) : [];
    const isAbove = first && !pointer.isFree && distance(first.at, pointer.at) * scale <= REACH;
    const at = place ?? (isAbove ? first.at : aim);
    if (at !== aim) overlay.aim = { at, to: "corner" };
    return { name: point?.name ?? spellOn(at, level), at, level };
  }
}

export class CloseTool implements Tool {
  constructor(
    private readonly desk: Desk,
    private readonly routes: Routes,
  ) {}

  hint(): string {
    const { hovered } = this.desk.canvas.overlay;
    if (!hovered) return "Click a link to close or open it. The routes follow, and the text stays";
    return `Click to ${this.routes.closed.has(hovered.name) ? "open" : "close"} ${hovered.name}`;
  }

  hover({ at, over }: Pointer): void {
    const { site, view, overlay } = this.desk.canvas;
    overlay.hovered =
      site.linkNear(at, view.camera.scale) ?? (over?.kind === "link" ? over : undefined);
  }

  click(pointer: Pointer): void {
    this.hover(pointer);
    const { hovered } = this.desk.canvas.overlay;
    if (hovered) this.routes.toggle(hovered.name);
  }

  cancel(): boolean {
    return false;
  }
}
