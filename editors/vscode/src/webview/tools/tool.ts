/** What a tool is told, and what it may do. */

import type { Pair, Target } from "../../protocol";

export interface Pointer {
  /** In the domain's units, as it is. */
  at: Pair;
  screen: Pair;
  /** What the renderer drew there. */
  over: Target | undefined;
  /** Whether a key is held that adds to the selection, and the one that turns snapping off. */
  adds: boolean;
  isFree: boolean;
}

export interface Drag {
  move(pointer: Pointer): void;
  end(): void;
}

export interface Tool {
  /** Whether what is half done goes on when another level is shown. */
  readonly spansLevels?: boolean;
  /** What to do next, in a few words. */
  hint(): string;
  /** The pointer has moved, with no button held. */
  hover(pointer: Pointer): void;
  click(pointer: Pointer): void;
  /** Comes after both clicks. */
  doubleClick?(pointer: Pointer): void;
  /** A drag that the tool has no use for pans. */
  drag?(start: Pointer): Drag | undefined;
  /** Says whether the key was the tool's. */
  key?(key: string): boolean;
  /** Gives up what is half done, and says whether there was anything. */
  cancel(): boolean;
}
