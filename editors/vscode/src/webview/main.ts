/** The webview's entry point: it ties the preview to the editor, the keyboard and the theme. */

import type { ToWebview } from "../messages";
import { App, type Saved } from "./app";

const host = acquireVsCodeApi<Saved>();
const app = new App(host, host.getState() ?? { choices: { layers: [], level: 0 } });
const { canvas, routes, levels, editing } = app;
const { stepper } = routes;

const KEYS: Record<string, (() => void) | undefined> = {
  f: canvas.fit.bind(canvas),
  z: canvas.zoomToSelection.bind(canvas),
  "+": canvas.zoomIn,
  "=": canvas.zoomIn,
  "-": canvas.zoomOut,
  " ": () => (editing.gestures.isPanning = true),
  arrowleft: stepper.step.bind(stepper, -1),
  arrowright: stepper.step.bind(stepper, 1),
  pageup: levels.step.bind(levels, 1),
  pagedown: levels.step.bind(levels, -1),
  enter: routes.keep,
  escape: app.escape,
};

/** Says whether the key had a use. Saving, undo and redo belong to the text. */
function press(event: KeyboardEvent): boolean {
  const [key, { target }] = [event.key.toLowerCase(), event];
  const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
  const isTyping = target instanceof HTMLInputElement;
  if (isCommand && key === "s" && !event.shiftKey) {
    // A number that is being typed is part of what is saved.
    if (isTyping) canvas.element.focus();
    app.post({ type: "save" });
    return true;
  }
  if (isTyping && target.type === "text") return false;
  if (isCommand && (key === "z" || key === "y")) {
    const isRedo = key === "y" || event.shiftKey;
    if (!isRedo && editing.tool.key?.("Backspace")) return true;
    app.post({ type: isRedo ? "redo" : "undo" });
    return true;
  }
  const isForControl =
    isTyping ||
    target instanceof HTMLSelectElement ||
    (target instanceof HTMLButtonElement && ["enter", " "].includes(key));
  // Many keyboards have the brackets under Alt.
  if (isForControl || (event.altKey && !"[]".includes(key)) || (isCommand && event.shiftKey))
    return false;
  if (editing.key(event, isCommand)) return true;
  const action = isCommand ? undefined : KEYS[key];
  action?.();
  return action !== undefined;
}

// A key that has a use stops short of the window, where the editor would take it too.
document.addEventListener("keydown", (event) => {
  if (!press(event)) return;
  event.preventDefault();
  event.stopPropagation();
  canvas.requestDraw();
});
document.addEventListener("keyup", ({ key }) => {
  if (key === " ") editing.gestures.isPanning = false;
});
window.addEventListener("blur", () => (editing.gestures.isPanning = false));
window.addEventListener("message", (event: MessageEvent<ToWebview>) => {
  app.receive(event.data);
});
// The editor names its theme in the body's class.
new MutationObserver(app.requestPicture).observe(document.body, { attributeFilter: ["class"] });

app.post({ type: "loaded" });
