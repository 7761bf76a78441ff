/** How the language spells a position on a level, as the end of a route or the stop of a link. */

import type { Pair } from "../protocol";
import { spell } from "./geometry";

/** The level of whatever names none. */
export const MAIN = "main";

export function spellOn(at: Pair, level: string): string {
  return level === MAIN ? spell(at) : `${spell(at)} on ${level}`;
}

/** Gives nothing for the name of a node. */
export function positionOf(end: string): { at: Pair; level: string } | undefined {
  const [, x, y, level = MAIN] = /^\((\S+), (\S+)\)(?: on (.+))?$/.exec(end) ?? [];
  return x === undefined ? undefined : { at: [Number(x), Number(y)], level };
}
