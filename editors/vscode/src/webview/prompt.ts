/** A question over the picture, with a line to type the answer in. */

import { button, html } from "./dom";

export class Prompt {
  private readonly question = html("span");
  private readonly input = html("input", { type: "text", spellcheck: "false" });
  readonly element = html("div", { id: "prompt", class: "card", hidden: "" });
  private answer: ((text: string | undefined) => void) | undefined;

  /** The focus goes back `home` afterwards. */
  constructor(private readonly home: { focus(): void }) {
    const accept = () => {
      this.close(this.input.value.trim());
    };
    const ok = button("OK", "Enter", accept);
    ok.className = "primary";
    this.element.append(html("label", {}, this.question, this.input), ok);
    this.input.addEventListener("keydown", (event) => {
      if (event.key === "Enter") accept();
      else if (event.key === "Escape") this.close();
      else return;
      event.stopPropagation();
    });
  }

  /** Resolves to nothing if the user gives up. */
  ask(question: string, suggestion: string): Promise<string | undefined> {
    this.close();
    this.question.textContent = question;
    this.input.value = suggestion;
    this.element.hidden = false;
    this.input.focus();
    this.input.select();
    return new Promise((resolve) => (this.answer = resolve));
  }

  close(text?: string): void {
    const { answer } = this;
    if (!answer) return;
    this.answer = undefined;
    this.element.hidden = true;
    this.home.focus();
    answer(text);
  }
}
