/** Messages, whose code stands between backticks. */

import { html } from "./dom";

/** Words and code by turns, words first. A backtick without a partner is left in the words. */
export function splitAtCode(message: string): string[] {
  return message.split(/`(`|[^`]+)`/);
}

export function prose(message: string): (Node | string)[] {
  return splitAtCode(message)
    .map((part, index) => (index % 2 ? html("code", {}, part) : part))
    .filter((part) => part !== "");
}
