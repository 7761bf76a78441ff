/** The commands that run `domc` on the saved file, to build it or to export it. */

import { existsSync } from "node:fs";
import { basename, join, parse } from "node:path";
import * as vscode from "vscode";
import { exportArguments, type Format, withEnding } from "./formats";
import type { Runner } from "./runner";

export async function build(
  document: vscode.TextDocument,
  runner: Runner,
  flags: string[],
): Promise<void> {
  const file = await saved(document);
  const results = await runner.run("Building routing tables", ["build", file, ...flags]);
  if (results !== undefined) runner.report(`Wrote ${parse(file).name}.routes.`, results);
}

export async function exportAs(
  format: Format,
  document: vscode.TextDocument,
  runner: Runner,
  flags: string[],
): Promise<void> {
  const file = await saved(document);
  const { dir, name } = parse(file);
  // A site is often named after its map, which the export must not offer to replace.
  const stem = format.ending === "geojson" ? `${name}-lonlat` : name;
  const chosen = await vscode.window.showSaveDialog({
    title: `Export as ${format.name}`,
    defaultUri: vscode.Uri.file(join(dir, `${stem}.${format.ending}`)),
    filters: { [format.name]: [format.ending] },
  });
  if (!chosen) return;
  const output = withEnding(chosen.fsPath, format);
  // The dialog has asked about replacing only the name that was typed.
  if (output !== chosen.fsPath && existsSync(output))
    throw new Error(
      `A file of that name with the ending .${format.ending} exists. Choose it to replace it.`,
    );
  const results = await runner.run("Exporting", exportArguments(format, file, output, flags));
  if (results !== undefined) runner.report(`Wrote ${basename(output)}.`, results);
}

async function saved(document: vscode.TextDocument): Promise<string> {
  if (document.uri.scheme !== "file" || (document.isDirty && !(await document.save())))
    throw new Error("Save the file to disk first: domc reads it from there.");
  return document.uri.fsPath;
}
