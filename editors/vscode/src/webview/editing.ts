/** The tools: which is in use, and what keys and the menu do with them. */

import type { Pair } from "../protocol";
import type { Desk } from "./desk";
import { Gestures, type Listener } from "./gestures";
import { type Item, Menu } from "./menu";
import { Palette, type ToolName, toolWithKey } from "./palette";
import type { Prompt } from "./prompt";
import type { Routes } from "./routes";
import type { Selection } from "./selection";
import { DoorTool } from "./tools/door";
import { CloseTool, LinkTool } from "./tools/link";
import { PathTool } from "./tools/path";
import { PointTool } from "./tools/point";
import { RouteTool } from "./tools/route";
import type { SelectTool } from "./tools/select";
import { circle, rectangle, ruler, SpanTool } from "./tools/span";
import type { Pointer, Tool } from "./tools/tool";
import { scale } from "./tracing";

const ARROWS: Record<string, Pair | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export class Editing implements Listener {
  readonly palette: Palette;
  readonly context: Menu;
  readonly gestures: Gestures;
  name: ToolName = "select";
  pointer: Pointer | undefined;
  private readonly tools: Record<ToolName, Tool> & { select: SelectTool };

  /** `onScaled` is told when the picture has its scale. */
  constructor(
    private readonly desk: Desk,
    private readonly selection: Selection,
    private readonly prompt: Prompt,
    private readonly routes: Routes,
    given: { select: SelectTool; onScaled: () => void },
  ) {
    this.tools = {
      select: given.select,
      floor: new PathTool(desk, "floor"),
      rectangle: new SpanTool(desk, rectangle(desk, "obstacle")),
      polygon: new PathTool(desk, "obstacle"),
      circle: new SpanTool(desk, circle(desk)),
      wall: new PathTool(desk, "wall"),
      door: new DoorTool(desk),
      point: new PointTool(desk),
      link: new LinkTool(desk),
      route: new RouteTool(desk, routes),
      close: new CloseTool(desk, routes),
      ruler: new SpanTool(desk, ruler(desk)),
      picture: new SpanTool(desk, scale(desk, prompt, given.onScaled)),
    };
    this.palette = new Palette(this.choose);
    this.context = new Menu(desk.canvas.element);
    this.gestures = new Gestures(desk.canvas, this);
    this.use("select");
  }

  get tool(): Tool {
    return this.tools[this.name];
  }

  /** As the user does. The picture tool sets a scale, so it first needs a picture. */
  readonly choose = (name: ToolName): void => {
    const { canvas } = this.desk;
    canvas.element.focus();
    if (name === "picture" && !canvas.picture?.image) this.desk.post({ type: "chooseImage" });
    else this.use(name);
  };

  use(name: ToolName): void {
    const { overlay, element } = this.desk.canvas;
    this.cancel();
    this.name = name;
    this.desk.refusal = overlay.aim = overlay.hovered = undefined;
    overlay.isEditable = name === "select";
    if (name === "route") this.selection.set([]);
    element.dataset.over = name === "select" ? "" : "drawing";
    this.palette.show(name);
    this.desk.show(undefined);
  }

  /** Gives up what is half done, and says whether there was anything. */
  cancel(): boolean {
    this.prompt.close();
    this.gestures.cancel();
    return this.tool.cancel();
  }

  press(): void {
    this.prompt.close();
    this.desk.refusal = this.desk.notice = undefined;
  }

  point(pointer: Pointer | undefined): void {
    const { canvas } = this.desk;
    this.pointer = pointer;
    if (!pointer) canvas.overlay.aim = canvas.overlay.hovered = undefined;
    // These tools sketch what a click would add, and have nothing half done.
    if (!pointer && ["point", "door", "select"].includes(this.name)) this.tool.cancel();
    canvas.requestDraw();
  }

  /** Says whether the key had a use. */
  key({ key, shiftKey }: KeyboardEvent, isCommand: boolean): boolean {
    const { selection } = this;
    const [arrow, tool] = [ARROWS[key], toolWithKey(key)];
    const commands: Record<string, (() => unknown) | undefined> = isCommand
      ? {
          a: selection.all,
          d: selection.duplicate,
          c: selection.copy,
          x: selection.cut,
          v: selection.paste.bind(selection, this.pointer?.at),
        }
      : {
          delete: selection.delete,
          backspace: selection.delete,
          f2: selection.rename,
          "[": selection.rotate.bind(selection, 15),
          "]": selection.rotate.bind(selection, -15),
        };
    const command = commands[key.toLowerCase()];
    if (this.tool.key?.(key)) return true;
    if (command) command();
    else if (isCommand) return false;
    else if (tool) this.choose(tool);
    else if (arrow) return selection.nudge(shiftKey ? [10 * arrow[0], 10 * arrow[1]] : arrow);
    else return false;
    return true;
  }

  /** While something is half drawn, the right button finishes it or gives it up. */
  menu(pointer: Pointer): void {
    if (this.tool.key?.("Enter") === true || this.tool.cancel()) return;
    const { selection } = this;
    this.use("select");
    const target = this.tools.select.pick(pointer);
    if (!target || !selection.has(target)) selection.set(target ? [target] : []);
    this.context.open(pointer.screen, this.items(pointer));
  }

  private items(pointer: Pointer): Item[] {
    const { selection, desk } = this;
    const { site } = desk.canvas;
    const control = navigator.userAgent.includes("Mac") ? "⌘" : "Ctrl+";
    const [first, second] = selection.targets.filter(({ kind }) => kind !== "problem");
    const isVertex = first?.kind === "node" && !site.isWhole(first);
    const hasWholes = selection.targets.some((it) => site.isWhole(it));
    const canTurn = desk.canvas.overlay.knob(desk.canvas.view, site) !== undefined;
    const addVertex = isVertex ? undefined : this.tools.select.vertexAt(pointer);
    const link = first?.kind === "link" && !second ? first.name : undefined;
    const clickWith = (name: ToolName) => () => {
      this.use(name);
      this.tool.click(pointer);
    };
    const items: [isOffered: unknown, ...Item][] = [
      [first && !second && !isVertex, "Rename", "F2", selection.rename],
      [hasWholes, "Duplicate", `${control}D`, selection.duplicate],
      [hasWholes, "Copy", `${control}C`, selection.copy],
      [
        link,
        link && this.routes.closed.has(link) ? "Open this link" : "Close this link",
        "",
        () => {
          if (link) this.routes.toggle(link);
        },
      ],
      [canTurn, "Rotate left", "", selection.rotate.bind(selection, 90)],
      [canTurn, "Rotate right", "", selection.rotate.bind(selection, -90)],
      [addVertex, "Add a vertex here", "Double click", () => addVertex?.()],
      [first, isVertex ? "Remove this vertex" : "Delete", "Delete", selection.delete],
      [!first, "Add a point here", "", clickWith("point")],
      [first?.kind !== "obstacle", "Route from here", "", clickWith("route")],
      [!first, "Paste", `${control}V`, selection.paste.bind(selection, pointer.at)],
      [
        !first,
        "Add a map to this level…",
        "",
        desk.change.bind(desk, (seen) => ({ type: "addMap", seen })),
      ],
      [!first, "Select all", `${control}A`, selection.all],
      [!first, "Show everything", "F", desk.canvas.fit.bind(desk.canvas)],
    ];
    return items.flatMap(([isOffered, ...item]) => (isOffered ? [item] : []));
  }
}
