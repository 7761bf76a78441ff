/** The switch between the levels of a site. */

import type { Picture } from "../protocol";
import type { Desk } from "./desk";
import { button, html } from "./dom";
import { objectionToName, type Prompt } from "./prompt";

export class Levels {
  readonly element = html("div", { id: "levels", class: "card" });
  /** The level to draw. The picture has another until it arrives, or if the text has no such level. */
  wanted: string | undefined;
  private names: string[] = [];
  private readonly list = html("select", {
    "aria-label": "Level",
    title: "The level on show (Page Up, Page Down)",
  });
  private readonly adder = button("", "Add a level", () => void this.add());

  constructor(
    private readonly desk: Desk,
    private readonly prompt: Prompt,
    private readonly onChange: () => void,
  ) {
    this.adder.ariaLabel = "Add a level";
    this.element.append(this.list, this.adder);
    this.list.addEventListener("change", () => {
      this.go(this.list.value);
      desk.canvas.element.focus();
    });
  }

  go(level: string): void {
    if (level === (this.wanted ?? this.desk.canvas.site.level)) return;
    this.wanted = level;
    this.onChange();
  }

  /** To the next level in the order of the text, or the one before. */
  step(by: 1 | -1): void {
    const here = this.names.find((name) => name === this.wanted) ?? this.desk.canvas.site.level;
    const next = this.names[this.names.indexOf(here) + by];
    if (next !== undefined) this.go(next);
  }

  show({ levelNames = [], on }: Pick<Picture, "levelNames" | "on">): void {
    // The list has the top level first, as a lift's buttons do.
    if (levelNames.join() !== this.names.join())
      this.list.replaceChildren(
        ...levelNames.toReversed().map((name) => html("option", { value: name }, name)),
      );
    this.names = levelNames;
    this.list.value = on ?? "";
    this.list.hidden = levelNames.length < 2;
    this.adder.textContent = this.list.hidden ? "+ Level" : "+";
  }

  private async add(): Promise<void> {
    const isTaken = (name: string) => this.names.includes(name);
    let suggestion = "upper";
    for (let number = this.names.length; isTaken(suggestion); number++)
      suggestion = `level${number}`;
    const name = await this.prompt.ask("Name of the new level", suggestion, (text) =>
      isTaken(text) ? "There is a level of that name" : objectionToName(text),
    );
    if (!name) return;
    this.desk.act({ do: "addLevel", name });
    this.go(name);
  }
}
