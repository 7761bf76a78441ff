/** What the extension and its webview say to each other. */

import type { Ends, Options, Pair, PictureResult, Range, Target } from "./protocol";

export type ToHost =
  | { type: "loaded" }
  | { type: "options"; options: Options }
  | { type: "reveal"; target: Target }
  /** Puts the cursor at the start of `range`, and the focus in the text. */
  | { type: "edit"; range: Range }
  /** A drag begins: the answer, if any, is `locked`. */
  | { type: "grab"; target: Target }
  | { type: "move"; target: Target; by: Pair }
  | { type: "undo" | "redo" }
  | { type: "keep"; ends: Ends };

export type ToWebview =
  | { type: "document"; uri: string }
  | { type: "picture"; result: PictureResult }
  | { type: "failure"; message: string }
  | { type: "highlight"; target: Target | null }
  | { type: "showRoute"; query: string }
  | { type: "locked"; reason: string };
