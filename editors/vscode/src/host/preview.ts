/** The preview: it carries messages between the active domain, the server and the webview. */

import { posix } from "node:path";
import * as vscode from "vscode";
import type { ToHost, ToWebview } from "../messages";
import type { Action, Options } from "../protocol";
import { coalesce } from "./coalesce";
import { isDomain } from "./documents";
import { chooseImage, Images } from "./images";
import type { Server } from "./server";
import { Text } from "./text";

export class Preview {
  text: Text;
  /** Resolves once the text has all the changes that were asked for so far. */
  idle = Promise.resolve();

  /** What the webview wants drawn. It is unknown until the webview has heard of the document. */
  private options: Options | undefined;
  private cursor: vscode.Position | undefined;
  private isCursorOnWarning = false;
  private attempt: { action: Action; on?: string } | undefined;
  private queryToShow: string | undefined;
  /** Whether the text changed while the panel was hidden. */
  private missedChanges = false;
  private closed = false;
  /** The key of the maps' underlay that the webview has. */
  private knownSource: string | undefined;
  private readonly images = new Images();

  constructor(
    readonly panel: vscode.WebviewPanel,
    document: vscode.TextDocument,
    private readonly server: Server,
  ) {
    this.text = this.adopt(document);
    const listeners = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((message: ToHost) =>
        this.receive(message).catch(this.fail),
      ),
      panel.onDidChangeViewState(() => {
        if (this.missedChanges) this.redraw();
      }),
      server.onRestart(() => {
        this.knownSource = undefined;
        this.redraw();
      }),
      server.onStatus((status) => {
        if (status.uri === this.text.uri.toString()) this.redraw();
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor && isDomain(editor.document)) this.follow(editor.document);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections, kind }) => {
        // A selection without a kind was not made by the user, but by an edit.
        if (kind !== undefined && this.text.is(textEditor.document))
          this.moveCursor(selections[0]?.active);
      }),
    );
    panel.onDidDispose(() => {
      this.closed = true;
      listeners.dispose();
    });
  }

  follow(document: vscode.TextDocument): void {
    if (this.text.is(document)) return;
    this.text = this.adopt(document);
    this.options = this.cursor = this.attempt = undefined;
    this.introduce();
  }

  /** Opens a query's route for stepping, once there is a picture. */
  showRoute(query: string): void {
    this.queryToShow = query;
    this.redraw();
  }

  send(message: ToWebview | undefined): void {
    if (message && !this.closed) void this.panel.webview.postMessage(message);
  }

  private adopt({ uri }: vscode.TextDocument): Text {
    this.panel.title = `Preview ${posix.basename(uri.path)}`;
    return new Text(uri, this.panel, this.server);
  }

  private introduce(): void {
    this.images.forget();
    this.knownSource = undefined;
    this.send({ type: "document", uri: this.text.uri.toString() });
  }

  private readonly fail = (error: unknown): void => {
    this.send({ type: "failure", message: error instanceof Error ? error.message : String(error) });
  };

  private readonly redraw = coalesce(async () => {
    const { text, options } = this;
    if (this.closed || !options) return;
    this.missedChanges = !this.panel.visible;
    if (this.missedChanges) return;
    const asked = { ...options, knownSource: this.knownSource };
    const result = await this.server.picture(await text.document(), asked, this.cursor);
    if (!result || text !== this.text) return;
    if (result.picture.source?.markup !== undefined) this.knownSource = result.picture.source.key;
    this.send({ type: "picture", result, route: options.route });
    if (this.queryToShow !== undefined) this.send({ type: "showRoute", query: this.queryToShow });
    this.queryToShow = undefined;
    // Under broken text the webview keeps its old picture, and so its image.
    if (result.state === "broken" && !result.picture.image) return;
    const image = await this.images.update(text.uri, result.picture.image?.path);
    if (text === this.text) this.send(image);
    else this.images.forget();
  }, this.fail);

  private moveCursor(cursor: vscode.Position | undefined): void {
    const wasOnWarning = this.isCursorOnWarning;
    const isWarningHere = ({ severity, range }: vscode.Diagnostic) =>
      severity === vscode.DiagnosticSeverity.Warning && cursor && range.contains(cursor);
    this.cursor = cursor;
    this.isCursorOnWarning = vscode.languages.getDiagnostics(this.text.uri).some(isWarningHere);
    if (wasOnWarning || this.isCursorOnWarning) this.redraw();
    // While the preview has the focus, the cursor follows its selection and not the other way round.
    if (!this.panel.active) this.highlight();
  }

  private readonly highlight = coalesce(async () => {
    if (!this.cursor) return;
    const { text, cursor } = this;
    const found = await this.server.targetAt(await text.document(), cursor);
    const target = found && { kind: found.kind, name: found.name };
    if (!this.panel.active && text === this.text)
      this.send({ type: "highlight", target, on: found?.on });
  }, this.fail);

  private readonly tryAction = coalesce(async () => {
    const document = await this.text.document();
    const { attempt } = this;
    const trial = attempt && (await this.server.tryOut(document, attempt.action, attempt.on));
    if (trial) this.send({ type: "tried", trial });
  }, this.fail);

  private async receive(message: ToHost): Promise<void> {
    const { text } = this;
    if (message.type !== "loaded" && message.uri !== text.uri.toString()) return;
    switch (message.type) {
      case "loaded":
        this.introduce();
        return;
      case "options":
        this.options = message.options;
        this.redraw();
        return;
      case "try":
        this.attempt = message;
        this.tryAction();
        return;
      case "reveal": {
        const found = await this.server.locate(await text.document(), message.target);
        if (found) await text.select(found, "preview");
        return;
      }
      case "edit":
        return text.select({ start: message.range.start, end: message.range.start }, "text");
      case "chooseImage": {
        const answer = await chooseImage(text.uri);
        if (text === this.text) this.send(answer);
        this.panel.reveal();
        return;
      }
      case "start":
        await vscode.commands.executeCommand("domc.new", message.from, text.uri);
        return;
      case "act":
      case "copy":
      case "cut":
      case "paste":
      case "addMap":
      case "rename":
      case "undo":
      case "redo":
      case "save":
        // A key that is held down sends the next command before the last is done.
        this.idle = this.idle
          .then(async () => {
            const answer = await text.obey(message);
            if (text === this.text) this.send(answer);
            // VS Code may hear late that the webview lost the focus, and then does not give it back.
            if (message.type === "undo" || message.type === "redo") this.send({ type: "focus" });
          })
          .catch(this.fail);
    }
  }
}
