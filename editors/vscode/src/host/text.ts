/** The text beside a preview: showing places in it, and changing it while the focus stays where it is. */

import * as vscode from "vscode";
import type * as lsp from "vscode-languageclient/node";
import type { Command, Seen, ToWebview } from "../messages";
import type { Action, Target } from "../protocol";
import { History } from "./history";
import type { Rewrite, Server } from "./server";
import { chooseMapFor } from "./start";

/** These can move or scale everything, so nothing is drawn until the picture has followed. */
const UPHEAVALS: Action["do"][] = ["setMapOptions", "addMap", "scaleImage"];

export class Text {
  private readonly history = new History();

  constructor(
    readonly uri: vscode.Uri,
    private readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
  ) {}

  /** The document, opened again if its editor was closed. */
  document(): Thenable<vscode.TextDocument> {
    return vscode.workspace.openTextDocument(this.uri);
  }

  is(document: { uri: vscode.Uri }): boolean {
    return document.uri.toString() === this.uri.toString();
  }

  async select(range: lsp.Range, focus: "text" | "preview"): Promise<void> {
    const [editor, { start, end }] = [await this.show(focus), toRange(range)];
    editor.selection = new vscode.Selection(end, start);
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  /** Resolves to what the webview should hear of it, if anything. */
  async obey(command: Command): Promise<ToWebview | undefined> {
    const document = await this.document();
    switch (command.type) {
      case "act":
        return this.act(document, command.action, command.seen);
      case "copy":
        return this.copy(document, command.targets);
      case "cut": {
        const { targets, seen } = command;
        const refusal = await this.copy(document, targets);
        return refusal ?? this.act(document, { do: "delete", targets }, seen);
      }
      case "paste": {
        const [{ at, step, seen }, text] = [command, await vscode.env.clipboard.readText()];
        return this.act(document, { do: "paste", text, at, step }, seen);
      }
      case "addMap": {
        if (this.uri.scheme !== "file")
          return {
            type: "locked",
            reason: "Save the file first: a map's path starts from its folder.",
          };
        const path = await chooseMapFor(this.uri);
        this.panel.reveal();
        return path ? this.act(document, { do: "addMap", path }, command.seen) : undefined;
      }
      case "rename":
        return this.rename(document, command.target, command.name);
      case "save":
        await document.save();
        return undefined;
      case "undo":
      case "redo": {
        const { version } = document;
        // These commands go to whatever has the focus.
        await this.show("text");
        await vscode.commands.executeCommand(command.type);
        this.panel.reveal();
        this.history.record(version, document.version);
        return { type: "changed", version: document.version };
      }
    }
  }

  private async act(
    document: vscode.TextDocument,
    action: Action,
    seen: Seen | undefined,
  ): Promise<ToWebview | undefined> {
    if (seen && !this.history.allows(seen.version, document.version))
      return { type: "locked", reason: "The picture was behind the text. Try again." };
    const rewrite = await this.server.edit(document, action, seen?.on);
    return this.apply(document, rewrite, UPHEAVALS.includes(action.do));
  }

  /** Resolves to the refusal, if there is one. */
  private async copy(
    document: vscode.TextDocument,
    targets: Target[],
  ): Promise<ToWebview | undefined> {
    const copied = (await this.server.copy(document, targets)) ?? { locked: "Try again." };
    if ("locked" in copied) return { type: "locked", reason: copied.locked };
    await vscode.env.clipboard.writeText(copied.text);
    return undefined;
  }

  private async rename(document: vscode.TextDocument, target: Target, name: string) {
    const line = (await this.server.locate(document, target))?.start.line;
    if (line === undefined) return undefined;
    // A point is located by its position, and its name is the second word of that line.
    const [start = ""] = /^\s*\S+\s+/.exec(document.lineAt(line).text) ?? [];
    const position = new vscode.Position(line, start.length);
    const rewrite = await this.server.rename(document, position, name);
    const added = [{ ...target, name: target.name.replace(/^[^[]*/, () => name) }];
    return this.apply(document, "edits" in rewrite ? { ...rewrite, added } : rewrite);
  }

  /** Makes the edits one step of undo. */
  private async apply(
    document: vscode.TextDocument,
    rewrite: Rewrite | null,
    isUpheaval = false,
  ): Promise<ToWebview | undefined> {
    if (!rewrite) return undefined;
    if ("locked" in rewrite) return { type: "locked", reason: rewrite.locked };
    const editor = await this.show("preview");
    const applied =
      rewrite.version === document.version &&
      (await editor.edit((builder) => {
        for (const { range, newText } of rewrite.edits) builder.replace(toRange(range), newText);
      }));
    if (!applied) return { type: "locked", reason: "The text changed meanwhile. Try again." };
    if (!isUpheaval) this.history.record(rewrite.version, document.version);
    const [first] = rewrite.edits;
    if (first)
      editor.revealRange(linesOf(first), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    return {
      type: "changed",
      version: document.version,
      added: rewrite.added,
      notice: rewrite.notice,
    };
  }

  private async show(focus: "text" | "preview"): Promise<vscode.TextEditor> {
    const visible = vscode.window.visibleTextEditors.find((editor) => this.is(editor.document));
    if (visible && focus === "preview") return visible;
    const clearOfPreview =
      this.panel.viewColumn === vscode.ViewColumn.One
        ? vscode.ViewColumn.Two
        : vscode.ViewColumn.One;
    return vscode.window.showTextDocument(await this.document(), {
      preserveFocus: focus === "preview",
      viewColumn: visible?.viewColumn ?? clearOfPreview,
    });
  }
}

function toRange({ start, end }: lsp.Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The lines that an edit's new text takes, once it is made. */
function linesOf({ range, newText }: lsp.TextEdit): vscode.Range {
  const { line } = range.start;
  return new vscode.Range(line, 0, line + newText.split("\n").length - 1, 0);
}
