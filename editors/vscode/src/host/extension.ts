/** The extension's entry point: commands, and the parts that serve them. */

import * as vscode from "vscode";
import { Builder } from "./build";
import { Previews } from "./previews";
import { LANGUAGE, Server } from "./server";
import { StatusItem } from "./status";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const started = new Server(context.extensionPath);
  const previews = new Previews(context.extensionUri, started);
  const builder = new Builder(started);
  const command = vscode.commands.registerCommand;
  server = started;

  context.subscriptions.push(
    previews,
    builder,
    new StatusItem(started),
    command(
      "domc.preview",
      withDocument((document) => previews.open(document)),
    ),
    command(
      "domc.build",
      withDocument((document) => builder.build(document)),
    ),
    command("domc.restart", () => started.restart()),
    command("domc.showRoute", async (uri: string, query: string) => {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
      previews.open(document).showRoute(query);
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("domc.server")) await started.restart();
    }),
  );
  void started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

/** A command on the file whose title button was pressed, or else on the active one. */
function withDocument(action: (document: vscode.TextDocument) => unknown) {
  return async (uri: unknown) => {
    const document =
      uri instanceof vscode.Uri
        ? await vscode.workspace.openTextDocument(uri)
        : vscode.window.activeTextEditor?.document;
    if (document?.languageId === LANGUAGE) await action(document);
    else void vscode.window.showInformationMessage("Open a .domain file first.");
  };
}
