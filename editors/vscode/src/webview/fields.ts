/** The numbers and switches in a corner of the plan: snapping, params, and the tool's own. */

import type { Tables } from "../protocol";
import { Cost } from "./cost";
import type { Desk } from "./desk";
import { button, html } from "./dom";
import { parseNumber } from "./numbers";
import type { ToolName } from "./palette";

class NumberField {
  private readonly input = html("input", { type: "text", inputmode: "decimal" });
  readonly element: HTMLElement;

  constructor(
    label: string,
    title: string,
    desk: Desk,
    onChange: (value: number) => void,
    onClear?: () => void,
  ) {
    this.element = html("label", { title }, label, this.input);
    this.input.addEventListener("focus", () => {
      this.input.select();
    });
    this.input.addEventListener("change", () => {
      const value = parseNumber(this.input.value);
      if (onClear && this.input.value.trim() === "") onClear();
      else if (value === undefined) desk.refusal = `${label} takes a number, such as 0.3.`;
      else onChange(value);
      desk.canvas.requestDraw();
    });
    this.input.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") this.input.value = this.input.defaultValue;
      if (key === "Enter" || key === "Escape") desk.canvas.element.focus();
    });
  }

  /** `fallback` says what holds while there is no value. */
  show(value: number | undefined, fallback = ""): void {
    this.input.placeholder = fallback;
    if (document.activeElement !== this.input)
      this.input.value = this.input.defaultValue = String(value ?? "");
  }
}

export class Fields {
  readonly element = html("div", { id: "fields", class: "card" });
  readonly cost = new Cost();
  private tables: Tables | undefined;
  private readonly price = html("output", { id: "cost" });
  private readonly numbers: Record<"clearance" | "stretch" | "wall" | "door" | "cost", NumberField>;
  private readonly switches: Record<"snap" | "canClose" | "oneWay", HTMLElement>;
  /** What shows only with one tool. */
  private readonly ofTool: Partial<Record<ToolName, HTMLElement[]>>;

  constructor(private readonly desk: Desk) {
    const param = (name: string) => (value: number) => {
      desk.act({ do: "setParam", name, value: String(value) });
    };
    const setting = (label: string, title: string, key: "wallWidth" | "doorWidth" | "cost") => {
      const set = (value?: number) => (desk.settings[key] = value === 0 ? undefined : value);
      return new NumberField(label, title, desk, set, set);
    };
    const toggle = (label: string, title: string, flip: () => void) =>
      button(label, title, () => {
        flip();
        desk.canvas.element.focus();
        desk.canvas.requestDraw();
      });
    const stretch =
      "No route is longer than this times the shortest. A higher bound gives smaller tables";
    const numbers = (this.numbers = {
      clearance: new NumberField(
        "Clearance",
        "How far routes keep from everything: a robot's radius",
        desk,
        param("clearance"),
      ),
      stretch: new NumberField("Stretch", stretch, desk, param("max_stretch")),
      wall: setting("Width", "How thick a new wall is", "wallWidth"),
      door: setting("Width", "How wide a new door is", "doorWidth"),
      cost: setting(
        "Cost",
        "The length that a new link counts as. Without one, it is the straight distance",
        "cost",
      ),
    });
    const switches = (this.switches = {
      snap: toggle(
        "Snap",
        "Snap to round numbers, corners and edges. Alt suspends it",
        () => (desk.snaps = !desk.snaps),
      ),
      canClose: toggle(
        "Can close",
        "Make the door a link, which a search can close",
        () => (desk.settings.canClose = !desk.settings.canClose),
      ),
      oneWay: toggle(
        "One way",
        "The link leads only from the first click to the second",
        () => (desk.settings.oneWay = !desk.settings.oneWay),
      ),
    });
    this.ofTool = {
      wall: [numbers.wall.element],
      door: [switches.canClose, numbers.door.element],
      link: [switches.oneWay, numbers.cost.element],
      picture: [
        button("Replace…", "Choose another picture", desk.post.bind(desk, { type: "chooseImage" })),
        button("Remove", "Take the picture away", desk.act.bind(desk, { do: "deleteImage" })),
      ],
    };
    this.element.append(
      switches.snap,
      numbers.clearance.element,
      numbers.stretch.element,
      this.price,
      ...Object.values(this.ofTool).flat(),
    );
  }

  hear(tables: Tables | undefined): void {
    this.tables = tables;
    this.cost.hear(tables);
  }

  show(tool: ToolName): void {
    const { desk, numbers, switches, tables } = this;
    const { canClose = false, oneWay = false, cost } = desk.settings;
    for (const [name, elements] of Object.entries(this.ofTool))
      for (const it of elements) it.hidden = name !== tool;
    if (canClose) numbers.door.element.hidden = true;
    // The tool's own fields take its room, so that the card stays on one line.
    this.price.hidden = tool in this.ofTool;
    switches.snap.ariaPressed = String(desk.snaps);
    switches.canClose.ariaPressed = String(canClose);
    switches.oneWay.ariaPressed = String(oneWay);
    numbers.clearance.show(desk.clearance);
    numbers.stretch.show(
      tables?.maxStretch,
      String(Number(tables?.stretchBound?.toFixed(2)) || ""),
    );
    if (tool === "wall") numbers.wall.show(desk.wallWidth);
    numbers.door.show(desk.doorWidth);
    numbers.cost.show(cost, "auto");
    this.price.textContent = this.cost.summary;
    this.price.title = this.cost.detail;
  }
}
