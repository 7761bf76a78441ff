/** A route hop by hop, with the table entry that chose each. */

import type { Itinerary, Step } from "../protocol";
import { button, html } from "./dom";

export interface StepperActions {
  /** The packet is at the first of these steps and goes to the second; `view` says whether to keep it in sight. */
  hop(steps: Step[], view: "follow" | "stay"): void;
  keep(): void;
  close(): void;
}

export class Stepper {
  readonly element = html("section", { id: "stepper", hidden: "" });
  private readonly title = html("b");
  private readonly summary = html("span");
  private readonly list = html("ol");
  private readonly keep: HTMLButtonElement;
  private itinerary: Itinerary | null = null;
  private current = 0;

  constructor(private readonly actions: StepperActions) {
    this.keep = button(
      "Keep as query",
      "Add this route to the file (Enter)",
      actions.keep.bind(actions),
    );
    this.keep.className = "primary";
    const buttons = html(
      "span",
      { class: "actions" },
      button("‹", "Previous hop (Left)", this.step.bind(this, -1)),
      button("›", "Next hop (Right)", this.step.bind(this, 1)),
      this.keep,
      button("✕", "Close (Escape)", actions.close.bind(actions)),
    );
    this.element.append(html("header", {}, this.title, this.summary, buttons), this.list);
  }

  /** `origin` says whether the route is already a query in the file. */
  show(itinerary: Itinerary | null, origin: "query" | "clicks"): void {
    if (itinerary?.from !== this.itinerary?.from || itinerary?.to !== this.itinerary?.to)
      this.current = 0;
    this.itinerary = itinerary;
    this.element.hidden = !itinerary;
    this.keep.hidden = origin === "query";
    this.title.textContent = itinerary && `${itinerary.from} → ${itinerary.to}`;
    this.summary.textContent = itinerary?.summary ?? "";
    const steps = itinerary?.steps ?? [];
    const changesLevel = steps.some(({ level }) => level !== steps[0]?.level);
    const rows = steps.map(({ node, reason, level }, index) => {
      const row = html(
        "li",
        { class: "row" },
        html("i", {}, String(index)),
        html("b", {}, node),
        ...(changesLevel && level ? [html("code", {}, level)] : []),
        html("span", {}, reason),
      );
      row.addEventListener("click", () => {
        this.step(index - this.current);
      });
      return row;
    });
    this.list.replaceChildren(...rows);
    this.step(0);
  }

  step(by: number): void {
    const steps = this.itinerary?.steps ?? [];
    if (steps.length > 0) this.current = Math.min(Math.max(this.current + by, 0), steps.length - 1);
    for (const [index, row] of [...this.list.children].entries()) {
      row.ariaCurrent = index === this.current ? "step" : null;
    }
    this.list.children[this.current]?.scrollIntoView({ block: "nearest" });
    this.actions.hop(steps.slice(this.current, this.current + 2), by === 0 ? "stay" : "follow");
  }
}
