/** The line over the picture that says why it is not the finished one. */

import type { PictureResult, Range } from "../protocol";
import { button, html } from "./dom";
import { prose } from "./prose";

type News = Pick<PictureResult, "state" | "message" | "range" | "fixes">;

export class Banner {
  readonly element = html("p", { id: "banner", role: "status" });
  private shown = "";

  constructor(
    private readonly onJump: (range: Range) => void,
    private readonly onFix: (title: string) => void,
  ) {}

  /** There is no picture of this file yet. */
  wait(): void {
    this.shown = "";
    document.body.dataset.state = "opening";
    this.element.textContent = "Reading the file…";
  }

  show({ state, message, range, fixes = [] }: News, picture: "old" | "current"): void {
    // A button that is replaced between press and release loses the click.
    const shown = JSON.stringify([state, message, range, fixes, picture]);
    if (shown === this.shown) return;
    this.shown = shown;
    document.body.dataset.state = state;
    if (state === "ready" || state === "building") {
      this.element.textContent = state === "building" ? "Building tables…" : "";
      return;
    }
    const age = picture === "old" ? "Old picture. " : "";
    const words = prose(message ?? "The text has errors.");
    if (!range) {
      this.element.replaceChildren(age, ...words);
      return;
    }
    const line = html("u", {}, `Line ${range.start.line + 1}`);
    const link = html("button", { title: "Go to the error" }, age, line, ": ", ...words);
    link.addEventListener("click", () => {
      this.onJump(range);
    });
    // A fix for broken text is better judged beside that text.
    const offers = (state === "invalid" ? fixes : []).map((title) => {
      const offer = button("", "Make this fix", this.onFix.bind(this, title));
      offer.className = "fix";
      offer.append(...prose(title));
      return offer;
    });
    this.element.replaceChildren(link, ...offers);
  }
}
