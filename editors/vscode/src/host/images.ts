/** Choosing the picture to draw over, and handing it to the webview, which can load no file itself. */

import { constants, copyFile, readdir } from "node:fs/promises";
import { dirname, join, parse, relative, sep } from "node:path";
import * as vscode from "vscode";
import type { ToWebview } from "../messages";
import { isWithin, readImage, stampOf } from "./image-file";

const ENDINGS = ["png", "jpg", "jpeg"];

export class Images {
  /** Of the file that the webview has. */
  private stamp = "";

  /** For a webview that has loaded anew. */
  forget(): void {
    this.stamp = "";
  }

  /** What to tell the webview, if the file at `path` is not the one that it has. */
  async update(domain: vscode.Uri, path: string | undefined): Promise<ToWebview | undefined> {
    const isNamed = path !== undefined && domain.scheme === "file";
    const file = isNamed ? join(dirname(domain.fsPath), path.replaceAll("\\", "/")) : "";
    const stamp = await stampOf(file);
    if (stamp === this.stamp) return undefined;
    this.stamp = stamp;
    if (!stamp) return { type: "image" };
    return (await isWithin(file, allowedFolders(domain)))
      ? { type: "image", bytes: await readImage(file) }
      : { type: "image", refusal: "The image is not shown: it lies outside the workspace." };
  }
}

/** Asks for a picture. One from elsewhere is copied beside the domain. */
export async function chooseImage(domain: vscode.Uri): Promise<ToWebview | undefined> {
  if (domain.scheme !== "file")
    return { type: "locked", reason: "Save the file first: its picture is kept beside it." };
  const folder = dirname(domain.fsPath);
  const chosen = await pickFile(folder);
  if (chosen === undefined) return undefined;
  const bytes = await readImage(chosen);
  if (!bytes) return { type: "locked", reason: "Choose a PNG or a JPEG of at most 32 MiB." };
  const isNear = await isWithin(chosen, allowedFolders(domain));
  const file = isNear ? chosen : await copyInto(folder, chosen);
  return { type: "imageChosen", path: relative(folder, file).replaceAll(sep, "/"), bytes };
}

function allowedFolders(domain: vscode.Uri): string[] {
  const open = vscode.workspace.workspaceFolders ?? [];
  return [dirname(domain.fsPath), ...open.map(({ uri }) => uri.fsPath)];
}

async function pickFile(folder: string): Promise<string | undefined> {
  const title = "Choose a picture to draw over";
  const isImage = (name: string) => ENDINGS.includes(parse(name).ext.slice(1).toLowerCase());
  const beside = (await readdir(folder)).filter(isImage);
  if (beside.length > 0) {
    const items = beside.map((name) => ({ label: name, file: join(folder, name) }));
    const item = await vscode.window.showQuickPick([...items, { label: "Browse…", file: "" }], {
      title,
      ignoreFocusOut: true,
    });
    if (item?.file !== "") return item?.file;
  }
  const defaultUri = vscode.Uri.file(folder);
  const files = await vscode.window.showOpenDialog({
    title,
    defaultUri,
    filters: { Pictures: ENDINGS },
  });
  return files?.[0]?.fsPath;
}

/** Under its own name, or with a number if that is taken. */
async function copyInto(folder: string, file: string): Promise<string> {
  const { name, ext } = parse(file);
  for (let number = 1; ; number++) {
    const copy = join(folder, number === 1 ? name + ext : `${name}-${number}${ext}`);
    try {
      await copyFile(file, copy, constants.COPYFILE_EXCL);
      return copy;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}
