/** Putting a picture under the plan, and setting its scale. */

import type { Pair } from "../protocol";
import { sizeOf } from "./backdrop";
import type { Desk } from "./desk";
import { plus, rounded } from "./geometry";
import { parseNumber, RESOLUTION } from "./numbers";
import type { Prompt } from "./prompt";
import { ruler, type Span } from "./tools/span";
import { boxOf } from "./view";

/** How wide a picture is in an empty plan, until its scale is set. */
const FIRST_WIDTH = 20;

/** It keeps its proportions, and is as wide as the picture before it, or else as the site. */
export async function placeImage(
  desk: Desk,
  path: string,
  bytes: Uint8Array<ArrayBuffer>,
): Promise<boolean> {
  const size = await sizeOf(bytes);
  if (!size) {
    desk.refusal = "That picture is damaged.";
    return false;
  }
  const { picture, site } = desk.canvas;
  const old = picture?.image;
  const box = boxOf(
    old ? [old.from, old.to] : [...site.shapes.values()].flatMap((it) => it.vertices),
  );
  const hasBox = box.right > box.left;
  const from: Pair = hasBox ? [box.left, box.bottom] : [0, 0];
  const width = hasBox ? box.right - box.left : FIRST_WIDTH;
  const to = plus(from, [width, (width * size[1]) / size[0]]);
  const step = Math.max(10 ** Math.floor(Math.log10(width / 1000)), RESOLUTION);
  desk.act({ do: "placeImage", path, from, to: rounded(to, step) });
  return true;
}

/** Two places in the picture, and then the length between them. */
export function scale(desk: Desk, prompt: Prompt, onScaled: () => void): Span {
  const ask = async (from: Pair, to: Pair) => {
    const answer = await prompt.ask("How long is that, in metres or your own unit?", "", (text) =>
      parseNumber(text) ? undefined : "Give just a number above 0, such as 4.5",
    );
    const length = parseNumber(answer ?? "");
    desk.act(length ? { do: "scaleImage", from, to, length } : undefined);
    if (length) onScaled();
  };
  return {
    ...ruler(desk),
    hints: ["Set the scale: click one end of something whose length you know", "Now its other end"],
    snaps: false,
    finish: (from, to) => void ask(from, to),
  };
}
