/** Which part of the domain the pane shows. It is kept in the domain's units, so edits leave it alone. */

import type { Frame, Pair } from "../protocol";

export interface Box {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/** The point of the domain in the middle of the pane, and the pixels a unit. */
export interface Camera {
  x: number;
  y: number;
  scale: number;
}

/** The pixels left free round something that is fitted to the pane. */
const MARGIN = 36;

export class View {
  camera: Camera = { x: 0, y: 0, scale: 1 };
  width = 1;
  height = 1;
  /** What y gains toward the top of the pane: -1 under `param y_axis = down`. */
  up: 1 | -1 = 1;

  toScreen([x, y]: Pair): Pair {
    const { camera } = this;
    return [
      this.width / 2 + (x - camera.x) * camera.scale,
      this.height / 2 - (y - camera.y) * camera.scale * this.up,
    ];
  }

  toWorld([x, y]: Pair): Pair {
    const { camera } = this;
    return [
      camera.x + (x - this.width / 2) / camera.scale,
      camera.y - ((y - this.height / 2) / camera.scale) * this.up,
    ];
  }

  /** How a plan's pixels map to the screen's: times `zoom`, plus `x` and `y`. */
  placement(frame: Frame): { x: number; y: number; zoom: number } {
    const [x, y] = this.toScreen([frame.left, frame.top]);
    return { x, y, zoom: this.camera.scale / frame.scale };
  }

  shows(point: Pair): boolean {
    const [x, y] = this.toScreen(point);
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  pan([dx, dy]: Pair): void {
    const { x, y, scale } = this.camera;
    this.camera = { x: x - dx / scale, y: y + (dy / scale) * this.up, scale };
  }

  /** Changes the scale and keeps what lies under the screen position `about` in place. */
  zoom(scale: number, about: Pair): void {
    const fixed = this.toWorld(about);
    this.camera = { ...this.camera, scale };
    const [x, y] = this.toScreen(fixed);
    this.pan([about[0] - x, about[1] - y]);
  }

  fit({ left, right, bottom, top }: Box, greatestScale: number): void {
    const room = (pixels: number) => Math.max(pixels - 2 * MARGIN, MARGIN);
    const scale = Math.min(
      room(this.width) / (right - left),
      room(this.height) / (top - bottom),
      greatestScale,
    );
    this.camera = { x: (left + right) / 2, y: (bottom + top) / 2, scale };
  }
}

export function boxOf(points: readonly Pair[]): Box {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const [x, y] of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.bottom = Math.min(box.bottom, y);
    box.top = Math.max(box.top, y);
  }
  return box;
}

/** The part of the domain under a rectangle of a plan's pixels. */
export function boxOnPlan(
  frame: Frame,
  { x = 0, y = 0, width, height }: { x?: number; y?: number; width: number; height: number },
): Box {
  const corner = (across: number, down: number): Pair => [
    frame.left + across / frame.scale,
    frame.top + (frame.yDown ? down : -down) / frame.scale,
  ];
  return boxOf([corner(x, y), corner(x + width, y + height)]);
}
