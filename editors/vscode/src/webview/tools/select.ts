/** The select tool. Only what is selected can be dragged, so on a dense map a drag still pans. */

import type { Pair, Target } from "../../protocol";
import type { Desk } from "../desk";
import { cornersOf, distance, spell } from "../geometry";
import type { Routes } from "../routes";
import { isOfSite, type Selection } from "../selection";
import { nodeAmong, REACH } from "../site";
import { boxOf } from "../view";
import { moving, turning } from "./drags";
import { rerouting } from "./route";
import type { Drag, Pointer, Tool } from "./tool";

export class SelectTool implements Tool {
  private isDragging = false;
  private words = "";

  /** `picksNodes` says whether any node can be picked, and not only a point or a handle. */
  constructor(
    private readonly desk: Desk,
    private readonly selection: Selection,
    private readonly routes: Routes,
    private readonly picksNodes: () => boolean,
  ) {}

  hint(): string {
    const { site, overlay } = this.desk.canvas;
    const { hovered } = overlay;
    const isGone = hovered?.kind === "node" && site.outline(hovered).length === 0;
    if (this.words && !isGone) return this.words;
    if (this.picksNodes()) return "Click a node to see what it sees";
    if (this.selection.movable.length > 0) return "Drag the selection, or right-click it for more";
    if (overlay.grips(site).length > 0) return "Drag an end of the route to change its query";
    if (site.isEmpty) return "Choose a tool above to draw";
    return "Click a shape to select it. Drag to pan, or with Shift to select several";
  }

  hover(pointer: Pointer): void {
    const { site, view, overlay, element } = this.desk.canvas;
    const target = this.pick(pointer);
    const isMovable = target !== undefined && this.isMovable(target, pointer);
    const node = site.nodeNear(pointer.at, view.camera.scale);
    const [at] = node ? site.outline(node) : [];
    const name =
      node && at ? `${node.name} ${spell(at)}` : target?.kind === "problem" ? "" : target?.name;
    const copies = target && site.isWhole(target) ? site.copiesOf(target).length : 1;
    const moved = copies > 1 ? `all ${copies} copies, which are one statement` : "it";
    const advice = isMovable ? ` · drag to move ${moved}` : target ? " · click to select" : "";
    const grip = this.gripAt(pointer) && (target?.kind === "link" ? "this stop" : "this end");
    const handling = this.isOnKnob(pointer) ? "Drag to rotate" : grip && `Drag to move ${grip}`;
    this.words = handling ?? (name ? name + advice : "");
    overlay.hovered = target;
    element.dataset.over = isMovable || handling ? "movable" : target ? "target" : "";
  }

  click(pointer: Pointer): void {
    const target = this.pick(pointer);
    if (pointer.adds && target) this.selection.toggle(target);
    else if (!pointer.adds && !this.isOnKnob(pointer)) this.selection.choose(target);
    this.hover(pointer);
  }

  doubleClick(pointer: Pointer): void {
    if (this.pick(pointer)?.kind === "obstacle") this.vertexAt(pointer)?.();
  }

  /** What adds a vertex under the pointer, if it is on an edge. */
  vertexAt(pointer: Pointer): (() => void) | undefined {
    const { site, view } = this.desk.canvas;
    const shape = site.edgeNear(pointer.at, view.camera.scale / 2)?.name;
    if (shape === undefined || site.shapes.get(shape)?.round) return undefined;
    const { at } = this.desk.snapper(pointer).position(pointer.at, { shapes: "middles" });
    return () => {
      this.desk.act({ do: "addVertex", shape, at });
      this.selection.set([{ kind: "obstacle", name: shape }]);
    };
  }

  drag(start: Pointer): Drag | undefined {
    const drag = this.begin(start);
    if (!drag) return undefined;
    [this.isDragging, this.words, this.desk.canvas.overlay.hovered] = [true, "", undefined];
    return {
      move: drag.move.bind(drag),
      end: () => {
        drag.end();
        this.cancel();
      },
    };
  }

  cancel(): boolean {
    const { isDragging } = this;
    [this.isDragging, this.words, this.desk.canvas.overlay.aim] = [false, "", undefined];
    this.routes.try(undefined);
    this.desk.show(undefined);
    return isDragging;
  }

  /** A handle, a point, a link, what was drawn there, or a shape whose edge is near. */
  pick({ at, over }: Pointer): Target | undefined {
    const { site, view, overlay } = this.desk.canvas;
    const { scale } = view.camera;
    // A floor is picked by its edge, which must not hide a thin wall on it.
    const solid = over && site.shapeOf(over)?.role === "floor" ? undefined : over;
    return (
      (this.picksNodes() ? site.nodeNear(at, scale) : undefined) ??
      nodeAmong(overlay.handles(view, site), at, scale) ??
      site.pointNear(at, scale) ??
      site.linkNear(at, scale) ??
      solid ??
      site.edgeNear(at, scale) ??
      over
    );
  }

  private begin(start: Pointer): Drag | undefined {
    const { desk, selection } = this;
    if (start.adds) return this.boxing(start.at);
    if (this.isOnKnob(start)) return turning(desk, selection.movable, start);
    const [grip, [owner]] = [this.gripAt(start), selection.targets];
    if (grip && owner) {
      const ends = owner.kind === "query" ? desk.canvas.site.queries.get(owner.name) : undefined;
      const end = grip.name === "from" ? "from" : "to";
      return ends
        ? rerouting(desk, this.routes, owner.name, ends, end)
        : moving(desk, [grip], start);
    }
    const target = this.pick(start);
    if (!target || !this.isMovable(target, start)) return undefined;
    return moving(desk, selection.has(target) ? selection.movable : [target], start);
  }

  private isMovable(target: Target, { at }: Pointer): boolean {
    const { site, view, overlay } = this.desk.canvas;
    const handle = nodeAmong(overlay.handles(view, site), at, view.camera.scale);
    return handle?.name === target.name || (isOfSite(target) && this.selection.has(target));
  }

  private gripAt({ at }: Pointer): Target | undefined {
    const { site, view, overlay } = this.desk.canvas;
    return nodeAmong(overlay.grips(site), at, view.camera.scale);
  }

  private isOnKnob({ screen }: Pointer): boolean {
    const { site, view, overlay } = this.desk.canvas;
    const knob = overlay.knob(view, site);
    return knob !== undefined && distance(knob, screen) <= REACH;
  }

  private boxing(from: Pair): Drag {
    const { desk, selection } = this;
    let to = from;
    return {
      move: ({ at }) => {
        to = at;
        desk.show({ rings: [cornersOf(from, to)] });
      },
      end: () => {
        const boxed = desk.canvas.site.within(boxOf([from, to]));
        selection.set([...selection.movable, ...boxed.filter((it) => !selection.has(it))]);
      },
    };
  }
}
