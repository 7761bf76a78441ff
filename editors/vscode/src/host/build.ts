/** The build command: `domc build` on the saved file. */

import { parse } from "node:path";
import type * as vscode from "vscode";
import type { Runner } from "./runner";

export async function build(
  document: vscode.TextDocument,
  runner: Runner,
  flags: string[],
): Promise<void> {
  if (document.uri.scheme !== "file" || (document.isDirty && !(await document.save()))) {
    throw new Error("Save the file to disk first: the tables are written beside it.");
  }
  const file = document.uri.fsPath;
  const results = await runner.run("Building routing tables", ["build", file, ...flags]);
  if (results !== undefined) runner.report(`Wrote ${parse(file).name}.routes.`, results);
}
