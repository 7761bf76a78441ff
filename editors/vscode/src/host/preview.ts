/** One preview: it carries messages between a document, the server and the webview. */

import * as vscode from "vscode";
import type * as lsp from "vscode-languageclient/node";
import type { ToHost, ToWebview } from "../messages";
import type { Options } from "../protocol";
import { coalesce } from "./coalesce";
import type { Rewrite, Server } from "./server";

export class Preview {
  /** What the webview wants drawn. It is unknown until the webview has loaded. */
  private options: Options | undefined;
  private cursor: vscode.Position | undefined;
  private queryToShow: string | undefined;
  /** Whether the text changed while the panel was hidden. */
  private missedChanges = false;
  private closed = false;

  constructor(
    readonly panel: vscode.WebviewPanel,
    private readonly uri: vscode.Uri,
    private readonly server: Server,
  ) {
    const listeners = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((message: ToHost) =>
        this.receive(message).catch(this.fail),
      ),
      panel.onDidChangeViewState(() => {
        if (this.missedChanges) this.redraw();
      }),
      server.onRestart(this.redraw),
      server.onStatus((status) => {
        if (status.uri === uri.toString()) this.redraw();
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections, kind }) => {
        // A selection without a kind was not made by the user, but by an edit.
        if (kind === undefined || !this.isMine(textEditor)) return;
        this.cursor = selections[0]?.active;
        this.followCursor();
      }),
    );
    panel.onDidDispose(() => {
      this.closed = true;
      listeners.dispose();
    });
  }

  /** Opens a query's route for stepping, once there is a picture. */
  showRoute(query: string): void {
    this.queryToShow = query;
    this.redraw();
  }

  private readonly fail = (error: unknown): void => {
    this.send({ type: "failure", message: error instanceof Error ? error.message : String(error) });
  };

  private readonly redraw = coalesce(async () => {
    if (this.closed || !this.options) return;
    this.missedChanges = !this.panel.visible;
    if (this.missedChanges) return;
    const result = await this.server.picture(await this.document(), this.options);
    if (!result) return;
    this.send({ type: "picture", result });
    if (this.queryToShow !== undefined) this.send({ type: "showRoute", query: this.queryToShow });
    this.queryToShow = undefined;
  }, this.fail);

  private readonly followCursor = coalesce(async () => {
    if (!this.cursor) return;
    const target = await this.server.targetAt(await this.document(), this.cursor);
    this.send({ type: "highlight", target });
  }, this.fail);

  private async receive(message: ToHost): Promise<void> {
    const document = await this.document();
    switch (message.type) {
      case "loaded":
        this.send({ type: "document", uri: this.uri.toString() });
        return;
      case "options":
        this.options = message.options;
        this.redraw();
        return;
      case "reveal": {
        const found = await this.server.locate(document, message.target);
        if (found) await this.select(document, toRange(found), { preserveFocus: true });
        return;
      }
      case "edit": {
        const { start } = toRange(message.range);
        return this.select(document, new vscode.Range(start, start), { preserveFocus: false });
      }
      case "grab": {
        const rewrite = await this.server.move(document, message.target, [0, 0]);
        if (rewrite && "locked" in rewrite) this.send({ type: "locked", reason: rewrite.locked });
        return;
      }
      case "move":
        return this.apply(document, await this.server.move(document, message.target, message.by));
      case "undo":
      case "redo":
        // These commands go to whatever has the focus.
        await this.showEditor(document, { preserveFocus: false });
        await vscode.commands.executeCommand(message.type);
        this.panel.reveal();
        return;
      case "keep":
        return this.apply(document, await this.server.addQuery(document, message.ends));
    }
  }

  private async select(
    document: vscode.TextDocument,
    range: vscode.Range,
    options: vscode.TextDocumentShowOptions,
  ): Promise<void> {
    const editor = await this.showEditor(document, options);
    editor.selection = new vscode.Selection(range.end, range.start);
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  /** Makes the edits one step of undo. The focus stays here, or the next key would be typed. */
  private async apply(document: vscode.TextDocument, rewrite: Rewrite | null): Promise<void> {
    if (!rewrite) return;
    if ("locked" in rewrite) {
      this.send({ type: "locked", reason: rewrite.locked });
      return;
    }
    const editor = await this.showEditor(document, { preserveFocus: true });
    const applied =
      rewrite.version === document.version &&
      (await editor.edit((builder) => {
        for (const { range, newText } of rewrite.edits) builder.replace(toRange(range), newText);
      }));
    const [first] = rewrite.edits;
    if (!applied) this.send({ type: "locked", reason: "The text changed meanwhile. Try again." });
    else if (first)
      editor.revealRange(linesOf(first), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    else this.redraw();
  }

  private showEditor(document: vscode.TextDocument, options: vscode.TextDocumentShowOptions) {
    const visible = vscode.window.visibleTextEditors.find((editor) => this.isMine(editor));
    const clearOfPreview =
      this.panel.viewColumn === vscode.ViewColumn.One
        ? vscode.ViewColumn.Two
        : vscode.ViewColumn.One;
    return vscode.window.showTextDocument(document, {
      ...options,
      viewColumn: visible?.viewColumn ?? clearOfPreview,
    });
  }

  /** The document, opened again if its editor was closed. */
  private document(): Thenable<vscode.TextDocument> {
    return vscode.workspace.openTextDocument(this.uri);
  }

  private isMine(editor: vscode.TextEditor): boolean {
    return editor.document.uri.toString() === this.uri.toString();
  }

  private send(message: ToWebview): void {
    if (!this.closed) void this.panel.webview.postMessage(message);
  }
}

function toRange({ start, end }: lsp.Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The lines that an edit's new text takes, once it is made. */
function linesOf({ range, newText }: lsp.TextEdit): vscode.Range {
  return new vscode.Range(
    range.start.line,
    0,
    range.start.line + newText.split("\n").length - 1,
    0,
  );
}
