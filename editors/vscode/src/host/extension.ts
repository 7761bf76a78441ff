/** The extension's entry point: commands, and the parts that serve them. */

import * as vscode from "vscode";
import { build, exportAs } from "./build";
import { isDomain } from "./documents";
import { FORMATS } from "./formats";
import { Previews } from "./previews";
import { Runner } from "./runner";
import { Server } from "./server";
import { chooseSource, type Source, start } from "./start";
import { StatusItem } from "./status";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const started = new Server(context.extensionPath);
  const previews = new Previews(context.extensionUri, started);
  const runner = new Runner(started);
  const command = vscode.commands.registerCommand;
  server = started;

  const withDocument = (action: (document: vscode.TextDocument) => unknown) => {
    return async (uri: unknown) => {
      const document = await documentFor(uri, previews);
      if (document) await action(document);
      else void vscode.window.showInformationMessage("Open a .domain file first.");
    };
  };
  const startSite = async (source: Source | undefined, uri?: unknown) => {
    if (!source) return;
    const current = await documentFor(uri, previews);
    await started.ready();
    const document = await start(source, current, runner);
    if (!document) return;
    if (document !== current) await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
    previews.open(document).send({ type: "started", version: document.version });
  };

  context.subscriptions.push(
    previews,
    runner,
    new StatusItem(started),
    command(
      "domc.preview",
      withDocument((document) => previews.open(document)),
    ),
    command(
      "domc.build",
      withDocument((document) => build(document, runner, started.flags)),
    ),
    ...Object.entries(FORMATS).map(([id, format]) =>
      command(
        id,
        withDocument((document) => exportAs(format, document, runner, started.flags)),
      ),
    ),
    command("domc.new", async (source: unknown, uri: unknown) =>
      startSite(typeof source === "string" ? (source as Source) : await chooseSource(), uri),
    ),
    command("domc.import", () => startSite("map")),
    command("domc.restart", () => started.restart()),
    command("domc.showRoute", async (uri: string, query: string) => {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
      previews.open(document).showRoute(query);
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    vscode.workspace.onDidChangeWorkspaceFolders(async () => {
      if (!vscode.workspace.isTrusted) await started.restart();
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("domc.server")) await started.restart();
    }),
  );
  void started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

/** The domain whose title button was pressed, or else that of the active preview or editor. */
async function documentFor(uri: unknown, { current }: Previews) {
  await current?.idle;
  const isOfText = uri instanceof vscode.Uri && uri.scheme !== "webview-panel";
  const document = isOfText
    ? await vscode.workspace.openTextDocument(uri)
    : current?.panel.active
      ? await current.text.document()
      : vscode.window.activeTextEditor?.document;
  return document && isDomain(document) ? document : undefined;
}
