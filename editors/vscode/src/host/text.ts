/** The text beside a preview: showing places in it, and changing it while the focus stays where it is. */

import * as vscode from "vscode";
import type * as lsp from "vscode-languageclient/node";
import type { Command, ToWebview } from "../messages";
import type { Target } from "../protocol";
import type { Rewrite, Server } from "./server";

export class Text {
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
        return this.apply(document, await this.server.edit(document, command.action));
      case "keep":
        return this.apply(document, await this.server.addQuery(document, command.ends));
      case "rename":
        return this.rename(document, command.target, command.name);
      case "save":
        await document.save();
        return undefined;
      case "undo":
      case "redo":
        // These commands go to whatever has the focus.
        await this.show("text");
        await vscode.commands.executeCommand(command.type);
        this.panel.reveal();
        return { type: "changed", version: document.version };
    }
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
    const [first] = rewrite.edits;
    if (first)
      editor.revealRange(linesOf(first), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    return { type: "changed", version: document.version, added: rewrite.added };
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
