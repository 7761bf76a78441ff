/** Turns pointer and wheel events into pans, zooms, clicks and drags. */

import type { Pair, Target } from "../protocol";
import type { Canvas } from "./canvas";
import { roundStep, snap } from "./numbers";
import type { Drag } from "./overlay";

/** A press that strays further than this many pixels is not a click. */
const SLACK = 4;
/** A drag moves in round steps of at least this many pixels, or a tenth of that with Alt. */
const SNAP = 3;

export interface Actions {
  /** `at` is the place under the pointer, in round steps that suit the zoom. */
  click(target: Target | undefined, at: Pair): void;
  /** The pointer has moved, with no button held. */
  point(target: Target | undefined, at: Pair): void;
  /** Says whether `target` may be dragged now. */
  grab(target: Target): boolean;
  drop(drag: Drag): void;
}

interface Press {
  start: Pair;
  last: Pair;
  /** Where in the domain it began, which a zoom during the drag does not change. */
  grip: Pair;
  target: Target | undefined;
  meaning: "click" | "pan" | "drag" | "nothing";
}

export class Gestures {
  private press: Press | undefined;

  constructor(
    private readonly canvas: Canvas,
    private readonly actions: Actions,
  ) {
    const { element } = canvas;
    element.addEventListener("pointerdown", this.down);
    element.addEventListener("pointermove", this.move);
    element.addEventListener("pointerup", this.up);
    element.addEventListener("pointercancel", this.cancel);
    element.addEventListener("pointerleave", () => {
      this.hover(undefined);
    });
    element.addEventListener("wheel", this.wheel, { passive: false });
  }

  /** Gives up the drag under way. */
  readonly cancel = (): void => {
    this.press = undefined;
    this.canvas.overlay.drag = undefined;
    this.canvas.requestDraw();
  };

  private readonly down = (event: PointerEvent): void => {
    if (event.button > 1) return;
    const start = this.position(event);
    const meaning = event.button === 1 || event.shiftKey ? "pan" : "click";
    this.press = {
      start,
      last: start,
      grip: this.canvas.view.toWorld(start),
      target: this.target(event),
      meaning,
    };
    this.canvas.element.setPointerCapture(event.pointerId);
  };

  private readonly move = (event: PointerEvent): void => {
    const { press, canvas } = this;
    if (!press) {
      const target = this.target(event);
      this.hover(target);
      this.actions.point(target, this.place(this.position(event)));
      return;
    }
    const [x, y] = this.position(event);
    if (press.meaning === "click") {
      if (Math.hypot(x - press.start[0], y - press.start[1]) <= SLACK) return;
      press.meaning = this.meaningOfDrag(press.target);
    }
    if (press.meaning === "pan") canvas.pan([x - press.last[0], y - press.last[1]]);
    if (press.meaning === "drag" && press.target) {
      const step = roundStep((event.altKey ? SNAP / 10 : SNAP) / canvas.view.camera.scale);
      const [worldX, worldY] = canvas.view.toWorld([x, y]);
      const by: Pair = [snap(worldX - press.grip[0], step), snap(worldY - press.grip[1], step)];
      canvas.overlay.drag = { target: press.target, by };
      canvas.requestDraw();
    }
    press.last = [x, y];
  };

  private readonly up = (): void => {
    const { press } = this;
    const { drag } = this.canvas.overlay;
    this.cancel();
    if (press?.meaning === "click") this.actions.click(press.target, this.place(press.start));
    if (press?.meaning === "drag" && drag?.by.some((distance) => distance !== 0))
      this.actions.drop(drag);
  };

  private readonly wheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels =
      event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    // A pinch arrives as a wheel with Ctrl held, in much smaller steps.
    const doublings = -pixels / (event.ctrlKey ? 80 : 300);
    this.canvas.zoom(2 ** Math.min(Math.max(doublings, -1), 1), this.position(event));
  };

  private meaningOfDrag(target: Target | undefined): Press["meaning"] {
    const { site, view } = this.canvas;
    if (!target || !site.canDrag(target, view.camera.scale)) return "pan";
    return this.actions.grab(target) ? "drag" : "nothing";
  }

  private hover(target: Target | undefined): void {
    const { overlay, element } = this.canvas;
    if (target?.name === overlay.hovered?.name && target?.kind === overlay.hovered?.kind) return;
    overlay.hovered = target;
    element.dataset.over = target?.kind ?? "";
    this.canvas.requestDraw();
  }

  private target(event: PointerEvent): Target | undefined {
    return this.canvas.targetAt(this.position(event), event.target as Element);
  }

  private place(position: Pair): Pair {
    const { view } = this.canvas;
    const [[x, y], step] = [view.toWorld(position), roundStep(1 / view.camera.scale)];
    return [snap(x, step), snap(y, step)];
  }

  private position({ clientX, clientY }: MouseEvent): Pair {
    const { left, top } = this.canvas.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }
}
