/** The language server's life, and the requests that the preview makes of it. */

import { join } from "node:path";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import type { Action, Options, PictureResult, Status, Target, Trial } from "../protocol";
import { SELECTOR } from "./documents";
import { findProgram, PROGRAM_NAME } from "./program";
import { readSettings } from "./settings";

/** Edits for one version of a document, or the reason why there can be none. */
export type Rewrite =
  | { version: number; edits: lsp.TextEdit[]; added?: Target[]; notice?: string }
  | { locked: string };

export class Server {
  /** The program in use, and why there is none. */
  program: string | undefined;
  problem: string | undefined;
  /** What the settings add to its commands. */
  flags: string[] = [];

  private client: lsp.LanguageClient | undefined;
  private starting = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("domc", { log: true });
  private readonly statuses = new vscode.EventEmitter<Status>();
  private readonly restarts = new vscode.EventEmitter<void>();
  readonly onStatus = this.statuses.event;
  readonly onRestart = this.restarts.event;

  constructor(private readonly extensionPath: string) {}

  restart(): Promise<void> {
    this.starting = this.starting.then(async () => {
      await this.stop();
      this.problem = await this.start();
      this.restarts.fire();
      if (this.problem) void explain(this.problem);
    });
    return this.starting;
  }

  /** Resolves once the program has been looked for and started. */
  ready(): Promise<void> {
    return this.starting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has died or hangs cannot be asked to stop, and the client then ends it.
    await client?.dispose().catch(() => undefined);
  }

  /** Like the requests below, this gives `null` until the server has been told of the document. */
  picture(
    document: vscode.TextDocument,
    options: Options,
    cursor: vscode.Position | undefined,
  ): Promise<PictureResult | null> {
    return this.request("domc/picture", document, { options, cursor: cursor && plain(cursor) });
  }

  locate(document: vscode.TextDocument, target: Target): Promise<lsp.Range | null> {
    return this.request("domc/locate", document, { target });
  }

  targetAt(
    document: vscode.TextDocument,
    at: vscode.Position,
  ): Promise<(Target & { on?: string }) | null> {
    return this.request("domc/targetAt", document, { position: plain(at) });
  }

  edit(document: vscode.TextDocument, action: Action, on?: string): Promise<Rewrite | null> {
    return this.request("domc/edit", document, { action, on });
  }

  tryOut(document: vscode.TextDocument, action: Action, on?: string): Promise<Trial | null> {
    return this.request("domc/try", document, { action, on });
  }

  async rename(
    document: vscode.TextDocument,
    at: vscode.Position,
    newName: string,
  ): Promise<Rewrite> {
    const { version } = document;
    try {
      const params = { position: plain(at), newName };
      const edit: lsp.WorkspaceEdit | null = await this.request(
        "textDocument/rename",
        document,
        params,
      );
      const change = edit?.documentChanges?.[0];
      if (!change || !("edits" in change)) return { locked: "Rename this one in the text." };
      return { version, edits: change.edits.filter((it) => lsp.TextEdit.is(it)) };
    } catch (error) {
      if (error instanceof lsp.ResponseError) return { locked: error.message };
      throw error;
    }
  }

  copy(
    document: vscode.TextDocument,
    targets: Target[],
  ): Promise<{ text: string } | { locked: string } | null> {
    return this.request("domc/copy", document, { targets });
  }

  private async request<T>(
    method: string,
    document: vscode.TextDocument,
    params: object,
  ): Promise<T> {
    await this.starting;
    if (!this.client) throw new Error(this.problem ?? "The language server has stopped.");
    return this.client.sendRequest(method, {
      textDocument: { uri: document.uri.toString() },
      ...params,
    });
  }

  /** Returns what went wrong, if anything did. */
  private async start(): Promise<string | undefined> {
    const { isTrusted, workspaceFolders } = vscode.workspace;
    const { path, flags, warning } = readSettings(
      vscode.workspace.getConfiguration("domc.server"),
      isTrusted,
    );
    const found = findProgram({
      setting: path,
      bundled: join(this.extensionPath, "dist", PROGRAM_NAME),
      searchPath: process.env.PATH ?? "",
      trustedFolder: isTrusted ? workspaceFolders?.[0]?.uri.fsPath : undefined,
    });
    if (!isTrusted) flags.push(...confinement(workspaceFolders ?? []));
    this.flags = flags;
    if (warning) void vscode.window.showWarningMessage(warning);
    this.program = "program" in found ? found.program : undefined;
    if ("problem" in found) return found.problem;

    const client = new lsp.LanguageClient(
      "domc",
      { command: found.program, args: ["lsp", "--stdio", ...flags] },
      { documentSelector: SELECTOR, outputChannel: this.log },
    );
    client.onNotification("domc/status", (status: Status) => {
      this.statuses.fire(status);
    });
    try {
      await client.start();
    } catch {
      return "The domc language server did not start. The Output panel says why; the setting domc.server.path can name another program.";
    }
    this.client = client;
    return undefined;
  }
}

/** The flags that keep domc from reading a map outside these folders, or the domain's own. */
function confinement(folders: readonly vscode.WorkspaceFolder[]): string[] {
  return ["--confine", ...folders.map(({ uri }) => `--confine=${uri.fsPath}`)];
}

function plain({ line, character }: vscode.Position): lsp.Position {
  return { line, character };
}

async function explain(problem: string): Promise<void> {
  if (await vscode.window.showErrorMessage(problem, "Open Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "domc.server.path");
  }
}
