/** The menu of the right button. */

import type { Pair } from "../protocol";
import { html } from "./dom";

export type Item = [label: string, keys: string, action: () => unknown];

export class Menu {
  readonly element = html("div", { id: "menu", class: "card", role: "menu", hidden: "" });

  /** The focus goes back `home` afterwards. */
  constructor(private readonly home: { focus(): void }) {
    this.element.addEventListener("keydown", (event) => {
      const items = [...this.element.querySelectorAll("button")];
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      const index = items.findIndex((item) => item === document.activeElement);
      if (step) items.at((index + step) % items.length)?.focus();
      else if (event.key === "Escape") this.close();
      else if (event.key !== "Enter") return;
      event.stopPropagation();
    });
    this.element.addEventListener("focusout", ({ relatedTarget }) => {
      if (!this.element.contains(relatedTarget as Node | null)) this.element.hidden = true;
    });
  }

  /** Opens at a place in the pane, or as near as it fits. */
  open([x, y]: Pair, items: Item[]): void {
    const { element } = this;
    element.replaceChildren(...items.map((item) => this.row(item)));
    element.hidden = false;
    const { clientWidth = 0, clientHeight = 0 } = element.parentElement ?? {};
    element.style.left = `${Math.max(Math.min(x, clientWidth - element.offsetWidth), 0)}px`;
    element.style.top = `${Math.max(Math.min(y, clientHeight - element.offsetHeight), 0)}px`;
    element.querySelector("button")?.focus();
  }

  private close(): void {
    this.home.focus();
    this.element.hidden = true;
  }

  private row([label, keys, action]: Item): HTMLElement {
    const row = html(
      "button",
      { role: "menuitem" },
      label,
      html("span", { "aria-hidden": "true" }, keys),
    );
    row.addEventListener("click", () => {
      this.close();
      action();
    });
    return row;
  }
}
