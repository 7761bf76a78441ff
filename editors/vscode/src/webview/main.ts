/** The webview's entry point: it ties the preview to the editor, the keyboard and the theme. */

import type { ToHost, ToWebview } from "../messages";
import { App, type Saved } from "./app";

const host = acquireVsCodeApi<Saved>();
const app = new App(host, host.getState() ?? { choices: { layers: [], level: 0 } });
const { canvas, stepper } = app;

const KEYS: Record<string, (() => void) | undefined> = {
  f: canvas.fit.bind(canvas),
  z: canvas.zoomToSelection.bind(canvas),
  "+": canvas.zoomIn,
  "=": canvas.zoomIn,
  "-": canvas.zoomOut,
  ArrowLeft: stepper.step.bind(stepper, -1),
  ArrowRight: stepper.step.bind(stepper, 1),
  Enter: app.keep,
  Escape: app.escape,
};

window.addEventListener("keydown", (event) => {
  const { key, target } = event;
  const isForControl =
    target instanceof HTMLInputElement || (target instanceof HTMLButtonElement && key === "Enter");
  if (!isForControl && !event.ctrlKey && !event.metaKey && !event.altKey)
    (KEYS[key] ?? KEYS[key.toLowerCase()])?.();
});
// Undo and redo belong to the text. They stop short of the window, where the editor would take them too.
document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  event.stopPropagation();
  host.postMessage({ type: key === "y" || event.shiftKey ? "redo" : "undo" } satisfies ToHost);
});
window.addEventListener("message", (event: MessageEvent<ToWebview>) => {
  app.receive(event.data);
});
// The editor names its theme in the body's class.
new MutationObserver(app.requestPicture).observe(document.body, { attributeFilter: ["class"] });

host.postMessage({ type: "loaded" } satisfies ToHost);
