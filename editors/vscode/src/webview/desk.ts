/** What the tools share: snapping, the sketch, and the way from an action to the text and back. */

import type { Request, Seen } from "../messages";
import type { Action, Trial } from "../protocol";
import type { Canvas } from "./canvas";
import { usualDoorWidth } from "./doorway";
import { RESOLUTION, roundStep, snap, withUnit } from "./numbers";
import type { Sketch } from "./overlay";
import { type Magnets, Snapper } from "./snapping";
import type { Pointer } from "./tools/tool";

/** A wall's width in a plan in metres. */
const USUAL_WIDTH = 0.2;

/** What the user has set for the tools. A width or a cost that is not set has a default. */
export interface Settings {
  wallWidth?: number;
  doorWidth?: number;
  canClose?: boolean;
  oneWay?: boolean;
  cost?: number;
  /** How many units make a metre, by the wall that the door tool was last over. */
  metre?: number;
}

export class Desk {
  /** The version of the text whose picture is on show, if one is. */
  version: number | undefined;
  settings: Settings = {};
  /** Whether the text has broken since the picture on show was drawn. */
  isOld = false;
  snaps = true;
  /** Why the last action was not done. */
  refusal: string | undefined;
  /** What the last action did besides. */
  notice: string | undefined;
  /** What the server says of the action under way. */
  trial: Trial | undefined;

  private attempt = "";

  constructor(
    readonly canvas: Canvas,
    readonly post: (message: Request) => void,
  ) {}

  /** The one typed, or else that of the last wall, or else the usual one if that is a few pixels. */
  get wallWidth(): number {
    const { site, view } = this.canvas;
    const last = [...site.shapes.values()].findLast((shape) => shape.line);
    const pixels = USUAL_WIDTH * view.camera.scale;
    const byZoom = snap(roundStep(3 / view.camera.scale), RESOLUTION);
    return (
      this.settings.wallWidth ??
      last?.line?.width ??
      (pixels > 1.5 && pixels < 25 ? USUAL_WIDTH : byZoom)
    );
  }

  get doorWidth(): number {
    return this.settings.doorWidth ?? usualDoorWidth(this.settings.metre ?? 1, this.clearance);
  }

  get clearance(): number {
    return this.canvas.picture?.clearance ?? 0;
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
  round(length: number): number {
    const step = 10 ** Math.floor(Math.log10(1 / this.canvas.view.camera.scale));
    return snap(length, step);
  }

  /** The same, with its unit. */
  measure(length: number): string {
    return withUnit(this.round(length), this.canvas.unit);
  }

  /** Shows what is under way, and has the server say what `action` would lead to. */
  show(sketch: Sketch | undefined, action?: Action): void {
    const attempt = action ? JSON.stringify(action) : "";
    if (action && attempt !== this.attempt)
      this.post({ type: "try", action, on: this.canvas.site.level });
    this.attempt = attempt;
    this.canvas.overlay.sketch = sketch;
    this.hear(this.trial);
  }

  hear(trial: Trial | undefined): void {
    this.trial = this.attempt ? trial : undefined;
    this.canvas.overlay.isDoubtful = this.doubt !== undefined;
    this.canvas.requestDraw();
  }

  /** Ends the sketch, and edits the text. */
  act(action: Action | undefined): void {
    this.show(undefined);
    if (action) this.change((seen) => ({ type: "act", action, seen }));
  }

  /** Sends a command that rests on the picture. From then on the view stays put, however the site grows. */
  change(command: (seen: Seen) => Request): void {
    const { version, canvas } = this;
    this.refusal = this.notice = undefined;
    if (version === undefined) this.refusal = "Wait for the picture of this file.";
    else if (this.isOld) this.refusal = "Mend the text first: this picture is old.";
    else {
      canvas.fitted = false;
      this.post(command({ version, on: canvas.site.level }));
    }
    canvas.requestDraw();
  }
}
