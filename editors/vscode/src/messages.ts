/** What the extension and its webview say to each other. */

import type { Action, Ends, Options, PictureResult, Range, Target, Trial } from "./protocol";
import type { Template } from "./templates";

/** What changes the text or its file. Each waits for the one before. */
export type Command =
  | { type: "act"; action: Action }
  | { type: "keep"; ends: Ends }
  | { type: "rename"; target: Target; name: string }
  | { type: "undo" | "redo" | "save" };

export type ToHost =
  | Command
  | { type: "loaded" }
  | { type: "options"; options: Options }
  | { type: "reveal"; target: Target }
  /** Puts the cursor at the start of `range`, and the focus in the text. */
  | { type: "edit"; range: Range }
  /** An action is under way: the answer is `tried`. */
  | { type: "try"; action: Action }
  /** The answer, if the user chooses one, is `imageChosen`. */
  | { type: "chooseImage" }
  | { type: "start"; from: Template | "map" };

export type ToWebview =
  | { type: "document"; uri: string }
  /** `route` is the one that was asked for when it was drawn. */
  | { type: "picture"; result: PictureResult; route?: Ends }
  | { type: "failure"; message: string }
  | { type: "highlight"; target: Target | null }
  | { type: "showRoute"; query: string }
  | { type: "locked"; reason: string }
  | { type: "tried"; trial: Trial }
  /** A command has brought the text to this `version`. */
  | { type: "changed"; version: number; added?: Target[] }
  /** The file that the text's `image` names, or why it is withheld. */
  | { type: "image"; bytes?: Uint8Array<ArrayBuffer>; refusal?: string }
  | { type: "imageChosen"; path: string; bytes: Uint8Array<ArrayBuffer> }
  /** The text has become another site altogether. */
  | { type: "started"; version: number };
