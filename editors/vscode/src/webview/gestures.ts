/** Turns pointer and wheel events into pans and zooms, and into the clicks and drags of a tool. */

import type { Pair } from "../protocol";
import type { Canvas } from "./canvas";
import { distance, minus } from "./geometry";
import type { Drag, Pointer, Tool } from "./tools/tool";

/** A press that strays further than this many pixels is not a click. */
const SLACK = 4;

export interface Listener {
  readonly tool: Tool;
  /** Comes before the tool hears of a press. */
  press(): void;
  /** Comes after the tool has heard of a move. There is no pointer once it has left the pane. */
  point(pointer: Pointer | undefined): void;
  menu(pointer: Pointer): void;
}

interface Press {
  start: Pointer;
  last: Pair;
  meaning: "click" | "pan" | Drag;
}

export class Gestures {
  /** Whether Space is held, which makes any drag a pan. */
  isPanning = false;
  private press: Press | undefined;

  constructor(
    private readonly canvas: Canvas,
    private readonly listener: Listener,
  ) {
    const { element } = canvas;
    element.addEventListener("pointerdown", this.down);
    element.addEventListener("pointermove", this.move);
    element.addEventListener("pointerup", this.up);
    element.addEventListener("pointercancel", () => {
      if (this.cancel()) listener.tool.cancel();
    });
    element.addEventListener("pointerleave", () => {
      listener.point(undefined);
    });
    element.addEventListener("dblclick", (event) => {
      listener.tool.doubleClick?.(this.pointer(event));
    });
    element.addEventListener("contextmenu", (event) => {
      event.preventDefault();
      if (!this.press) listener.menu(this.pointer(event));
    });
    element.addEventListener("wheel", this.wheel, { passive: false });
  }

  /** Gives up the press under way, and says whether there was one. */
  cancel(): boolean {
    const wasPressed = this.press !== undefined;
    this.press = undefined;
    return wasPressed;
  }

  private readonly down = (event: PointerEvent): void => {
    // On a Mac, Ctrl with the first button opens the menu.
    if (event.button > 1 || (event.ctrlKey && navigator.userAgent.includes("Mac"))) return;
    this.listener.press();
    const start = this.pointer(event);
    const meaning = event.button === 1 || this.isPanning ? "pan" : "click";
    this.press = { start, last: start.screen, meaning };
    this.canvas.element.setPointerCapture(event.pointerId);
  };

  private readonly move = (event: PointerEvent): void => {
    const [{ press }, pointer] = [this, this.pointer(event)];
    if (press?.meaning === "click") {
      if (distance(pointer.screen, press.start.screen) <= SLACK) return;
      press.meaning = this.listener.tool.drag?.(press.start) ?? "pan";
    }
    if (!press) this.listener.tool.hover(pointer);
    else if (press.meaning === "pan") this.canvas.pan(minus(pointer.screen, press.last));
    else press.meaning.move(pointer);
    if (press) press.last = pointer.screen;
    this.listener.point(pointer);
  };

  private readonly up = (): void => {
    const { press } = this;
    this.press = undefined;
    if (press?.meaning === "click") this.listener.tool.click(press.start);
    else if (press && press.meaning !== "pan") press.meaning.end();
    this.canvas.requestDraw();
  };

  private readonly wheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels =
      event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    // A pinch arrives as a wheel with Ctrl held, in much smaller steps.
    const doublings = -pixels / (event.ctrlKey ? 80 : 300);
    this.canvas.zoom(2 ** Math.min(Math.max(doublings, -1), 1), this.pointer(event).screen);
  };

  private pointer({ clientX, clientY, shiftKey, ctrlKey, metaKey, altKey }: MouseEvent): Pointer {
    const { left, top } = this.canvas.element.getBoundingClientRect();
    const screen: Pair = [clientX - left, clientY - top];
    return {
      screen,
      at: this.canvas.view.toWorld(screen),
      over: this.canvas.targetOf(document.elementFromPoint(clientX, clientY)),
      adds: shiftKey || ctrlKey || metaKey,
      isFree: altKey,
    };
  }
}
