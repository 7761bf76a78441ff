/** Which documents are the extension's business. */

import * as vscode from "vscode";

/** Other schemes show old or generated text, as a diff does, whose errors are not the user's. */
export const SELECTOR = ["file", "untitled"].map((scheme) => ({ language: "domain", scheme }));

export function isDomain(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SELECTOR, document) > 0;
}
