/** What the extension and its webview say to each other. */

import type { Action, Ends, Options, Pair, PictureResult, Range, Target, Trial } from "./protocol";
import type { Template } from "./templates";

/** The picture that something was done in: the version of its text, and its level. */
export interface Seen {
  version: number;
  on?: string;
}

/** What changes the text, its file or the clipboard. Each waits for the one before. */
export type Command =
  /** An action that does not depend on the picture has no `seen`. */
  | { type: "act"; action: Action; seen?: Seen }
  | { type: "copy"; targets: Target[] }
  | { type: "cut"; targets: Target[]; seen: Seen }
  | { type: "paste"; at: Pair; step: number; seen: Seen }
  /** The user chooses a map, which is added to the level. */
  | { type: "addMap"; seen: Seen }
  | { type: "rename"; target: Target; name: string }
  | { type: "undo" | "redo" | "save" };

export type Request =
  | Command
  | { type: "loaded" }
  | { type: "options"; options: Options }
  | { type: "reveal"; target: Target }
  /** Puts the cursor at the start of `range`, and the focus in the text. */
  | { type: "edit"; range: Range }
  /** An action is under way: the answer is `tried`. */
  | { type: "try"; action: Action; on?: string }
  /** The answer, if the user chooses one, is `imageChosen`. */
  | { type: "chooseImage" }
  | { type: "start"; from: Template | "map" };

/** `uri` is the document that the webview was showing, which the editor may have left since. */
export type ToHost = Request & { uri: string | undefined };

export type ToWebview =
  | { type: "document"; uri: string }
  /** `route` is the one that was asked for when it was drawn. */
  | { type: "picture"; result: PictureResult; route?: Ends }
  | { type: "failure"; message: string }
  | { type: "highlight"; target: Target | null; on?: string }
  | { type: "showRoute"; query: string }
  | { type: "locked"; reason: string }
  | { type: "tried"; trial: Trial }
  /** A command has brought the text to this `version`. `notice` says what else it did. */
  | { type: "changed"; version: number; added?: Target[]; notice?: string }
  /** The text had the focus for an undo or a redo, and no longer needs it. */
  | { type: "focus" }
  /** The file that the text's `image` names, or why it is withheld. */
  | { type: "image"; bytes?: Uint8Array<ArrayBuffer>; refusal?: string }
  | { type: "imageChosen"; path: string; bytes: Uint8Array<ArrayBuffer> }
  /** The text has become another site altogether. */
  | { type: "started"; version: number };
