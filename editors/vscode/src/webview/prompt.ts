/** A question over the picture, with a line to type the answer in. */

import { button, html } from "./dom";

export function objectionToName(text: string): string | undefined {
  const isName = /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(text);
  return isName ? undefined : "A name has letters, digits and _, and no digit first";
}

export class Prompt {
  private readonly question = html("span");
  private readonly input = html("input", { type: "text", spellcheck: "false" });
  readonly element = html("div", { id: "prompt", class: "card", hidden: "" });
  private answer: ((text: string | undefined) => void) | undefined;
  private objection: (text: string) => string | undefined = () => undefined;

  /** The focus goes back `home` afterwards. */
  constructor(private readonly home: { focus(): void }) {
    const accept = () => {
      const text = this.input.value.trim();
      const objection = this.objection(text);
      if (objection === undefined) this.close(text);
      else this.pose(objection);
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

  /** Resolves to nothing if the user gives up. It stays open while there is an objection to the answer. */
  ask(
    question: string,
    suggestion: string,
    objection: (text: string) => string | undefined,
  ): Promise<string | undefined> {
    this.close();
    this.objection = objection;
    this.input.value = suggestion;
    this.element.hidden = false;
    this.pose(question);
    return new Promise((resolve) => (this.answer = resolve));
  }

  private pose(question: string): void {
    this.question.textContent = question;
    this.input.focus();
    this.input.select();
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
