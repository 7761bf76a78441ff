/** Runs `domc` for a command, under a notification that can cancel it. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import * as vscode from "vscode";
import type { Server } from "./server";

export class Runner implements vscode.Disposable {
  private readonly output = vscode.window.createOutputChannel("domc commands");

  constructor(private readonly server: Server) {}

  dispose(): void {
    this.output.dispose();
  }

  /** Resolves to its standard output, unless it is cancelled or fails, which the user is then told. */
  async run(title: string, args: string[], cwd?: string): Promise<string | undefined> {
    const { program, problem } = this.server;
    if (!program) throw new Error(problem ?? "The domc program has not been found yet.");
    this.output.clear();
    const where = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    return vscode.window.withProgress(where, async (_, cancellation) => {
      const child = spawn(program, args, { cwd, env: { ...process.env, NO_COLOR: "1" } });
      cancellation.onCancellationRequested(() => child.kill());
      const printed = { stdout: "", stderr: "" };
      for (const stream of ["stdout", "stderr"] as const)
        child[stream].setEncoding("utf8").on("data", (text: string) => (printed[stream] += text));
      await once(child, "close");
      this.output.append(printed.stderr);
      if (cancellation.isCancellationRequested) return undefined;
      if (child.exitCode === 0) return printed.stdout;
      this.output.append(printed.stdout);
      const [, cause = "see its output"] = /^error\S*: (.*)/m.exec(printed.stderr) ?? [];
      void this.tell(vscode.window.showErrorMessage, `${title} failed: ${cause}`);
      return undefined;
    });
  }

  /** Says that it went well. The Output panel would take the plan's room, so it opens only on request. */
  report(message: string, details = ""): void {
    this.output.append(details);
    void this.tell(vscode.window.showInformationMessage, message);
  }

  private async tell(
    show: (message: string, button: string) => Thenable<string | undefined>,
    message: string,
  ): Promise<void> {
    // A notification turns `[text](target)` into a link, and the message may quote the user's text.
    if (await show(message.replaceAll("](", "] ("), "Show Output")) this.output.show(true);
  }
}
