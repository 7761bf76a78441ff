/** The choice of a level of the separator tree. */

import { html } from "./dom";

export class LevelSlider {
  private readonly input = html("input", {
    type: "range",
    min: 0,
    "aria-label": "Level of the separator tree",
  });
  private readonly caption = html("span");
  readonly element = html("label", { id: "level", hidden: "" }, this.input, this.caption);

  constructor(onChoose: (level: number) => void) {
    this.input.addEventListener("input", () => {
      this.describe();
      onChoose(this.input.valueAsNumber);
    });
  }

  /** A `level` that the tree lacks shows as its deepest, which is what the renderer draws. */
  show(level: number, levels: number): void {
    this.element.hidden = levels < 2;
    this.input.max = String(Math.max(levels - 1, 0));
    this.input.value = String(level);
    this.describe();
  }

  private describe(): void {
    this.caption.textContent = `${this.input.value} of 0–${this.input.max}`;
  }
}
