/** The open previews, one a document, which come back after a restart. */

import { posix } from "node:path";
import * as vscode from "vscode";
import { loadPage } from "./page";
import { Preview } from "./preview";
import type { Server } from "./server";

const VIEW_TYPE = "domc.preview";

export class Previews implements vscode.Disposable {
  private readonly byUri = new Map<string, Preview>();
  private readonly serializer = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
    deserializeWebviewPanel: async (panel, state: { uri?: string } | undefined) => {
      try {
        const document = await vscode.workspace.openTextDocument(
          vscode.Uri.parse(state?.uri ?? "", true),
        );
        this.adopt(panel, document);
      } catch {
        // The file has gone since.
        panel.dispose();
      }
    },
  });

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {}

  dispose(): void {
    this.serializer.dispose();
  }

  open(document: vscode.TextDocument): Preview {
    const existing = this.byUri.get(document.uri.toString());
    if (existing) {
      existing.panel.reveal(undefined, true);
      return existing;
    }
    const panel = vscode.window.createWebviewPanel(
      VIEW_TYPE,
      `Preview ${posix.basename(document.uri.path)}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { retainContextWhenHidden: true },
    );
    return this.adopt(panel, document);
  }

  private adopt(panel: vscode.WebviewPanel, document: vscode.TextDocument): Preview {
    const key = document.uri.toString();
    const preview = new Preview(panel, document.uri, this.server);
    this.byUri.set(key, preview);
    panel.onDidDispose(() => {
      if (this.byUri.get(key) === preview) this.byUri.delete(key);
    });
    loadPage(panel.webview, this.extension);
    return preview;
  }
}
