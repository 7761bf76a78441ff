/** A new site, from a template or a map. An empty document takes it, or else a new file does. */

import { homedir } from "node:os";
import { dirname, parse, relative, sep } from "node:path";
import * as vscode from "vscode";
import { type Template, TEMPLATES } from "../templates";
import type { Runner } from "./runner";

export type Source = Template | "map" | "nothing";

export async function chooseSource(): Promise<Source | undefined> {
  const items = [
    { source: "map" as const, label: "A map…", detail: "DXF, ROS, Tiled, GeoJSON and more" },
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
  const site = source === "map" ? await chooseMap(folder) : { name: source, map: undefined };
  if (!site) return undefined;
  // A map's path starts from the domain's folder, so a site that has one needs a file.
  const isEmpty = current?.getText().trim() === "" && (!site.map || current.uri.scheme === "file");
  const file = isEmpty ? current.uri : await chooseFile(folder, site.name);
  if (!file) return undefined;
  const text = site.map
    ? await fromMap(site.map, file, runner)
    : await fromTemplate(source, runner);
  if (text === undefined) return undefined;
  if (isEmpty) {
    const edit = new vscode.WorkspaceEdit();
    edit.replace(file, new vscode.Range(0, 0, current.lineCount, 0), text);
    return (await vscode.workspace.applyEdit(edit)) ? current : undefined;
  }
  await vscode.workspace.fs.writeFile(file, new TextEncoder().encode(text));
  return vscode.workspace.openTextDocument(file);
}

function chooseFile(folder: vscode.Uri, name: string) {
  return vscode.window.showSaveDialog({
    title: "Save the new site as",
    defaultUri: vscode.Uri.joinPath(folder, `${name === "nothing" ? "site" : name}.domain`),
    filters: { Domain: ["domain"] },
  });
}

/** The path of a map that the user chooses, as the domain's `map` statement would give it. */
export async function chooseMapFor(domain: vscode.Uri): Promise<string | undefined> {
  const folder = vscode.Uri.joinPath(domain, "..");
  const chosen = await chooseMap(folder, "Add it");
  return chosen && relative(folder.fsPath, chosen.map).replaceAll(sep, "/");
}

async function chooseMap(folder: vscode.Uri, openLabel = "Start from it") {
  const chosen = await vscode.window.showOpenDialog({
    title: "Choose a drawing, a ROS map, a Tiled map or a GIS file",
    openLabel,
    defaultUri: folder,
  });
  const map = chosen?.[0]?.fsPath;
  return map === undefined ? undefined : { name: parse(map).name, map };
}

async function fromTemplate(name: Source, runner: Runner) {
  return name === "nothing"
    ? ""
    : runner.run("Starting a site", ["new", "-", `--template=${name}`]);
}

/** The likely layers are taken. Where none is likely, the preview lists them all to choose from. */
function fromMap(map: string, domain: vscode.Uri, runner: Runner) {
  const args = ["new", "-", `--map=${map}`, "--even-with-errors"];
  return runner.run("Reading the map", args, dirname(domain.fsPath));
}
