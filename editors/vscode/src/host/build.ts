/** The build command: `domc build` on the saved file. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import * as vscode from "vscode";
import type { Server } from "./server";

export class Builder implements vscode.Disposable {
  private readonly output = vscode.window.createOutputChannel("domc build");

  constructor(private readonly server: Server) {}

  dispose(): void {
    this.output.dispose();
  }

  async build(document: vscode.TextDocument): Promise<void> {
    const { program, problem } = this.server;
    if (!program) throw new Error(problem ?? "The domc program has not been found yet.");
    if (document.uri.scheme !== "file" || (document.isDirty && !(await document.save()))) {
      throw new Error("Save the file to disk first: the tables are written beside it.");
    }
    this.output.clear();
    this.output.show(true);
    const failure = await vscode.window.withProgress(
      {
        location: vscode.ProgressLocation.Notification,
        title: "Building routing tables",
        cancellable: true,
      },
      (_, cancellation) => this.run(program, document.uri.fsPath, cancellation),
    );
    if (failure !== undefined) void vscode.window.showErrorMessage(`The build failed: ${failure}`);
  }

  /** Resolves to the first error, if the build fails. */
  private async run(program: string, file: string, cancellation: vscode.CancellationToken) {
    const child = spawn(program, ["build", file, ...this.server.flags], {
      env: { ...process.env, NO_COLOR: "1" },
    });
    cancellation.onCancellationRequested(() => child.kill());
    let printed = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        printed += text;
        this.output.append(text);
      });
    }
    await once(child, "close");
    if (cancellation.isCancellationRequested || child.exitCode === 0) return undefined;
    const [, cause = "see the Output panel"] = /^error\S*: (.*)/m.exec(printed) ?? [];
    // A notification turns `[text](target)` into a link, and the cause may quote the user's text.
    return cause.replaceAll("](", "] (");
  }
}
