/** A new site, from a template or a map. An empty document takes it, or else a new file does. */

import { homedir } from "node:os";
import { parse } from "node:path";
import * as vscode from "vscode";
import { type Template, TEMPLATES } from "../templates";
import type { Runner } from "./runner";

export type Source = Template | "map" | "nothing";

export async function chooseSource(): Promise<Source | undefined> {
  const items = [
    ...TEMPLATES.map(({ name, title, detail }) => ({ source: name, label: title, detail })),
    { source: "nothing" as const, label: "Empty", detail: "Draw your own, or trace a picture" },
  ];
  // The preview takes its focus back from the palette only after this has opened.
  const options = { title: "Start from", ignoreFocusOut: true };
  return (await vscode.window.showQuickPick(items, options))?.source;
}

/** Resolves to the document that holds the site, unless the user gives up or domc fails. */
export async function start(
  source: Source,
  current: vscode.TextDocument | undefined,
  runner: Runner,
): Promise<vscode.TextDocument | undefined> {
  const folder =
    current?.uri.scheme === "file"
      ? vscode.Uri.joinPath(current.uri, "..")
      : (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir()));
  const site =
    source === "map" ? await fromMap(folder, runner) : await fromTemplate(source, runner);
  if (!site) return undefined;
  if (current?.getText().trim() === "") {
    const edit = new vscode.WorkspaceEdit();
    edit.replace(current.uri, new vscode.Range(0, 0, current.lineCount, 0), site.text);
    return (await vscode.workspace.applyEdit(edit)) ? current : undefined;
  }
  const file = await vscode.window.showSaveDialog({
    title: "Save the new site as",
    defaultUri: vscode.Uri.joinPath(folder, `${site.name}.domain`),
    filters: { Domain: ["domain"] },
  });
  if (!file) return undefined;
  await vscode.workspace.fs.writeFile(file, new TextEncoder().encode(site.text));
  return vscode.workspace.openTextDocument(file);
}

async function fromTemplate(name: Template | "nothing", runner: Runner) {
  if (name === "nothing") return { name: "site", text: "" };
  const text = await runner.run("Starting a site", ["new", "-", `--template=${name}`]);
  return text === undefined ? undefined : { name, text };
}

async function fromMap(folder: vscode.Uri, runner: Runner) {
  const chosen = await vscode.window.showOpenDialog({
    title: "Import a drawing, a ROS map, a Tiled level or a GIS file",
    openLabel: "Import",
    defaultUri: folder,
  });
  const file = chosen?.[0]?.fsPath;
  if (file === undefined) return undefined;
  const text = await runner.run("Importing the map", ["import", file, "--output=-"]);
  if (text === undefined) return undefined;
  const { name, base } = parse(file);
  runner.report(`Imported ${base}. The output says what was changed or left out.`);
  return { name, text };
}
