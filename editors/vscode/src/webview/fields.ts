/** The numbers and switches in a corner of the plan: clearance, a new wall's width, and snapping. */

import type { Desk } from "./desk";
import { button, html } from "./dom";
import { parseNumber } from "./numbers";
import type { ToolName } from "./palette";

class NumberField {
  private readonly input = html("input", { type: "text", inputmode: "decimal" });
  readonly element: HTMLElement;

  constructor(label: string, title: string, desk: Desk, onChange: (value: number) => void) {
    this.element = html("label", { title }, label, this.input);
    this.input.addEventListener("focus", () => {
      this.input.select();
    });
    this.input.addEventListener("change", () => {
      const value = parseNumber(this.input.value);
      if (value === undefined) desk.refusal = `${label} takes a number, such as 0.3.`;
      else onChange(value);
      desk.canvas.requestDraw();
    });
    this.input.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") this.input.value = this.input.defaultValue;
      if (key === "Enter" || key === "Escape") desk.canvas.element.focus();
    });
  }

  show(value: number): void {
    if (document.activeElement !== this.input)
      this.input.value = this.input.defaultValue = String(value);
  }
}

export class Fields {
  readonly element = html("div", { id: "fields", class: "card" });
  private readonly clearance: NumberField;
  private readonly width: NumberField;
  private readonly snap: HTMLElement;
  private readonly picture: HTMLElement[];

  constructor(private readonly desk: Desk) {
    const meaning = "How far routes keep from everything: a robot's radius";
    this.clearance = new NumberField("Clearance", meaning, desk, (value) => {
      desk.act({ do: "setParam", name: "clearance", value: String(value) });
    });
    this.width = new NumberField("Width", "How thick a new wall is", desk, (value) => {
      desk.wallWidth = value || undefined;
    });
    this.snap = button("Snap", "Snap to round numbers, corners and edges. Alt suspends it", () => {
      desk.snaps = !desk.snaps;
      desk.canvas.requestDraw();
    });
    this.picture = [
      button("Replace…", "Choose another picture", desk.post.bind(desk, { type: "chooseImage" })),
      button("Remove", "Take the picture away", desk.act.bind(desk, { do: "deleteImage" })),
    ];
    this.element.append(this.snap, this.clearance.element, this.width.element, ...this.picture);
  }

  show(tool: ToolName): void {
    const { desk } = this;
    this.snap.ariaPressed = String(desk.snaps);
    this.clearance.show(desk.canvas.picture?.clearance ?? 0);
    this.width.element.hidden = tool !== "wall";
    if (tool === "wall") this.width.show(desk.wallWidth);
    for (const it of this.picture) it.hidden = tool !== "picture";
  }
}
