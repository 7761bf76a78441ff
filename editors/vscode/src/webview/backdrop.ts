/** The picture that the plan is drawn over. */

import type { Pair, Picture } from "../protocol";
import { svg } from "./dom";
import { boxOf, type View } from "./view";

export class Backdrop {
  readonly element = svg("image", { id: "backdrop", class: "image", preserveAspectRatio: "none" });
  private address = "";

  load(bytes: Uint8Array<ArrayBuffer> | undefined): void {
    URL.revokeObjectURL(this.address);
    this.address = bytes ? URL.createObjectURL(new Blob([bytes])) : "";
    if (bytes) this.element.setAttribute("href", this.address);
    else this.element.removeAttribute("href");
    if (bytes) void isPale(bytes).then((pale) => this.element.classList.toggle("pale", pale));
  }

  draw(view: View, { image }: Picture): void {
    this.element.toggleAttribute("hidden", !image || !this.address);
    if (!image) return;
    const { left, right, bottom, top } = boxOf(
      [image.from, image.to].map((at) => view.toScreen(at)),
    );
    const place = { x: left, y: bottom, width: right - left, height: top - bottom };
    for (const [name, value] of Object.entries(place))
      this.element.setAttribute(name, String(value));
  }
}

/** Whether it is mostly white, as a drawing on paper is. A dark theme shows such a one inverted. */
async function isPale(bytes: Uint8Array<ArrayBuffer>): Promise<boolean> {
  const small = { resizeWidth: 16, resizeHeight: 16 };
  const bitmap = await createImageBitmap(new Blob([bytes]), small).catch(() => undefined);
  const context = new OffscreenCanvas(16, 16).getContext("2d");
  if (!bitmap || !context) return false;
  context.fillStyle = "white";
  context.fillRect(0, 0, 16, 16);
  context.drawImage(bitmap, 0, 0);
  const greens = context.getImageData(0, 0, 16, 16).data.filter((_, index) => index % 4 === 1);
  return greens.reduce((sum, green) => sum + green, 0) / greens.length > 190;
}

/** A picture's width and height in pixels, unless it is damaged. */
export async function sizeOf(bytes: Uint8Array<ArrayBuffer>): Promise<Pair | undefined> {
  const bitmap = await createImageBitmap(new Blob([bytes])).catch(() => undefined);
  const size: Pair | undefined = bitmap && [bitmap.width, bitmap.height];
  bitmap?.close();
  return size;
}
