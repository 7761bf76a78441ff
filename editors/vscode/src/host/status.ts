/** The status bar's word on the active file. */

import * as vscode from "vscode";
import type { Status } from "../protocol";
import { isDomain } from "./documents";
import type { Server } from "./server";

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "status",
    vscode.StatusBarAlignment.Left,
  );
  private readonly statuses = new Map<string, Status>();
  private readonly listeners: vscode.Disposable[];

  constructor(private readonly server: Server) {
    this.item.name = "domc";
    this.listeners = [
      server.onStatus((status) => {
        this.statuses.set(status.uri, status);
        this.update();
      }),
      server.onRestart(this.update),
      vscode.languages.onDidChangeDiagnostics(this.update),
      vscode.window.onDidChangeActiveTextEditor(this.update),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.statuses.delete(uri.toString())),
    ];
    this.update();
  }

  dispose(): void {
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  private readonly update = (): void => {
    // While a preview has the focus no editor is active, and the one beside it counts.
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const document = (activeTextEditor ?? visibleTextEditors[0])?.document;
    if (!document || !isDomain(document)) {
      this.item.hide();
      return;
    }
    const { problem } = this.server;
    this.item.text = problem
      ? "$(error) domc: no server"
      : describe(this.statuses.get(document.uri.toString()), hasErrors(document));
    this.item.tooltip = problem ?? "Open the preview";
    this.item.command = problem
      ? "domc.restart"
      : { title: "Preview", command: "domc.preview", arguments: [document.uri] };
    this.item.show();
  };
}

/** A query can fail although there are tables. */
function hasErrors({ uri }: vscode.TextDocument): boolean {
  const diagnostics = vscode.languages.getDiagnostics(uri);
  return diagnostics.some(({ severity }) => severity === vscode.DiagnosticSeverity.Error);
}

function describe(status: Status | undefined, hasErrors: boolean): string {
  if (!status) return "$(sync~spin) domc";
  const nodes = `${status.nodes.toLocaleString("en")} nodes`;
  switch (status.state) {
    case "broken":
    case "invalid":
      return "$(error) domc: errors";
    case "building":
      return `$(sync~spin) ${nodes} · ${status.scheme}`;
    case "ready":
      return `$(${hasErrors ? "error" : "check"}) ${nodes} · ${status.scheme} · ${(status.entriesMean ?? 0).toFixed(1)} entries a node`;
  }
}
