/** What the tools share: snapping, the sketch, and the way from an action to the text and back. */

import type { ToHost } from "../messages";
import type { Action, Trial } from "../protocol";
import type { Canvas } from "./canvas";
import { RESOLUTION, roundStep, snap } from "./numbers";
import type { Sketch } from "./overlay";
import { type Magnets, Snapper } from "./snapping";
import type { Pointer } from "./tools/tool";

/** A wall's width in a plan in metres. */
const USUAL_WIDTH = 0.2;

export class Desk {
  /** Whether the text has broken since the picture on show was drawn. */
  isOld = false;
  snaps = true;
  /** Why the last action was not done. */
  refusal: string | undefined;
  /** What the server says of the action under way. */
  trial: Trial | undefined;

  private attempt = "";
  private chosenWidth: number | undefined;

  constructor(
    readonly canvas: Canvas,
    readonly post: (message: ToHost) => void,
  ) {}

  /** The one typed, or else that of the last wall, or else the usual one if that is a few pixels. */
  get wallWidth(): number {
    const { site, view } = this.canvas;
    const last = [...site.shapes.values()].findLast((shape) => shape.line);
    const pixels = USUAL_WIDTH * view.camera.scale;
    const byZoom = snap(roundStep(3 / view.camera.scale), RESOLUTION);
    return (
      this.chosenWidth ?? last?.line?.width ?? (pixels > 1.5 && pixels < 25 ? USUAL_WIDTH : byZoom)
    );
  }

  set wallWidth(width: number | undefined) {
    this.chosenWidth = width;
  }

  /** Why the action under way cannot be done, or the first problem that it would bring. */
  get doubt(): string | undefined {
    return (
      this.trial && ("locked" in this.trial ? this.trial.locked : this.trial.problems[0]?.message)
    );
  }

  snapper({ isFree } = { isFree: false }): Snapper {
    return new Snapper(this.canvas.site, this.canvas.view.camera.scale, this.snaps && !isFree);
  }

  /** Where a click would land, which is marked. */
  aim(pointer: Pointer, magnets: Magnets) {
    this.canvas.overlay.aim = this.snapper(pointer).position(pointer.at, magnets);
    return this.canvas.overlay.aim.at;
  }

  /** A length to the digits that the zoom can show. */
  measure(length: number): string {
    const step = 10 ** Math.floor(Math.log10(1 / this.canvas.view.camera.scale));
    return String(snap(length, step));
  }

  /** Shows what is under way, and has the server say what `action` would lead to. */
  show(sketch: Sketch | undefined, action?: Action): void {
    const attempt = action ? JSON.stringify(action) : "";
    if (action && attempt !== this.attempt) this.post({ type: "try", action });
    this.attempt = attempt;
    this.canvas.overlay.sketch = sketch;
    this.hear(this.trial);
  }

  hear(trial: Trial | undefined): void {
    this.trial = this.attempt ? trial : undefined;
    this.canvas.overlay.isDoubtful = this.doubt !== undefined;
    this.canvas.requestDraw();
  }

  /** Ends the sketch, and edits the text. From then on the view stays put, however the site grows. */
  act(action: Action | undefined): void {
    this.show(undefined);
    if (!action) return;
    this.refusal = this.isOld ? "Mend the text first: this picture is old." : undefined;
    if (this.isOld) return;
    this.canvas.fitted = false;
    this.post({ type: "act", action });
  }
}
