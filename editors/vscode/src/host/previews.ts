/** The one preview, which comes back after a restart. */

import * as vscode from "vscode";
import { loadPage } from "./page";
import { Preview } from "./preview";
import type { Server } from "./server";

const VIEW_TYPE = "domc.preview";

export class Previews implements vscode.Disposable {
  current: Preview | undefined;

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
    if (this.current) {
      this.current.follow(document);
      this.current.panel.reveal(undefined, true);
      return this.current;
    }
    const panel = vscode.window.createWebviewPanel(
      VIEW_TYPE,
      "Preview",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { retainContextWhenHidden: true },
    );
    return this.adopt(panel, document);
  }

  private adopt(panel: vscode.WebviewPanel, document: vscode.TextDocument): Preview {
    this.current?.panel.dispose();
    const preview = new Preview(panel, document, this.server);
    this.current = preview;
    panel.onDidDispose(() => {
      if (this.current === preview) this.current = undefined;
    });
    loadPage(panel.webview, this.extension);
    return preview;
  }
}
