// The pointer, the keys and the buttons, and the first view.
/* global document, HTMLElement */

/** @import {Pixel, Place} from "./data.js" */
import { data, figure, html, nodes } from "./data.js";
import {
  fit,
  isHere,
  level,
  levelChoice,
  make,
  move,
  pixel,
  queryChoice,
  route,
  showLevel,
  view,
  width,
} from "./picture.js";
import { findRoute, fromField, setEnds, showQuery, toField } from "./routes.js";

/**
 * The nearest node within `reach` pixels. A point wins over a corner that is a little nearer.
 * @param {Pixel} at
 * @param {number} reach
 */
function nodeAt([x, y], reach) {
  let [nearest, least] = [/** @type {Place | undefined} */ (undefined), Infinity];
  for (const node of nodes.filter(isHere)) {
    const [nodeX, nodeY] = pixel(node);
    const distance = Math.hypot(nodeX - x, nodeY - y);
    const weighed = node[0].endsWith("]") ? distance : distance / 3;
    if (distance <= reach && weighed < least) [nearest, least] = [node, weighed];
  }
  return nearest;
}

/**
 * Names what is at a place in the view, and returns it if it is a node.
 * @param {Pixel} at
 * @param {number} reach
 */
function point(at, reach) {
  const [node, box, tip] = [nodeAt(at, reach), view.getBoundingClientRect(), html("tip")];
  const under = document.elementsFromPoint(box.x + at[0], box.y + at[1]);
  const named = under.map((it) => it.closest("[data-name]")).find(Boolean);
  const [kind, name] = [named?.getAttribute("data-kind"), named?.getAttribute("data-name") ?? ""];
  // Queries, problems and closed links have more to say.
  const row = level.legend.find(({ target }) => target?.name === name && target.kind === kind);
  const other = row ? `${row.title}: ${row.detail}` : name;
  tip.textContent = node ? `${node[0]} (${figure(node[1])}, ${figure(node[2])})` : other;
  tip.hidden = !tip.textContent;
  tip.style.left = `${Math.max(Math.min(at[0] + 12, width - tip.offsetWidth - 4), 0)}px`;
  tip.style.top = `${at[1] < 44 ? at[1] + 20 : at[1] - 40}px`;
  view.classList.toggle("on-node", node !== undefined);
  return node;
}

/** @param {Place | undefined} node */
function choose(node) {
  if (!node) return;
  const [from, to] = [fromField.value, toField.value];
  if (from && !to) setEnds(from, node[0]);
  else setEnds(node[0], from ? "" : to);
}

/** The pointers that are down. @type {Map<number, Pixel>} */
const pointers = new Map();
/** Where a press began, for as long as it may be a click. @type {Pixel | undefined} */
let press;

/** @type {(event: MouseEvent) => Pixel} */
const position = ({ clientX, clientY }) => {
  const box = view.getBoundingClientRect();
  return [clientX - box.x, clientY - box.y];
};
const reachOf = (/** @type {PointerEvent} */ event) => (event.pointerType === "touch" ? 22 : 10);

/** The middle of the first two pointers, and their distance. @returns {[Pixel, number]} */
function grip() {
  const [a = [0, 0], b = a] = pointers.values();
  return [[(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], Math.hypot(a[0] - b[0], a[1] - b[1]) || 1];
}

view.onpointerdown = (/** @type {PointerEvent} */ event) => {
  if (event.button !== 0) return;
  view.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, position(event));
  press = pointers.size === 1 ? position(event) : undefined;
};
view.onpointermove = (/** @type {PointerEvent} */ event) => {
  const at = position(event);
  if (!pointers.has(event.pointerId)) point(at, reachOf(event));
  else if (!press || Math.hypot(at[0] - press[0], at[1] - press[1]) > reachOf(event) / 2) {
    const [from, before] = grip();
    pointers.set(event.pointerId, at);
    const [to, after] = grip();
    press = undefined;
    move(after / before, from, to);
  }
};
view.onpointerup = view.onpointercancel = (/** @type {PointerEvent} */ event) => {
  if (pointers.delete(event.pointerId) && press && event.type === "pointerup")
    choose(point(press, reachOf(event)));
  press = undefined;
};
view.onpointerleave = (/** @type {PointerEvent} */ event) => {
  if (event.pointerType !== "touch") html("tip").hidden = true;
};
view.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    // A pinch on a touchpad comes as a wheel with the Ctrl key, in small steps.
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30) * (event.ctrlKey ? 4 : 1);
    move(2 ** (-Math.max(Math.min(pixels, 300), -300) / 300), position(event));
  },
  { passive: false },
);

/** @type {(x: number, y: number) => () => void} */
const panning = (x, y) => () => {
  move(1, [x, y], [0, 0]);
};
const zooming = (/** @type {number} */ factor) => () => {
  move(factor);
};
const climbing = (/** @type {number} */ by) => () => {
  showLevel((data.levels[levelChoice.selectedIndex + by] ?? level).index);
};
function clear() {
  queryChoice.selectedIndex = 0;
  showQuery();
}

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowLeft: panning(-60, 0),
  ArrowRight: panning(60, 0),
  ArrowUp: panning(0, -60),
  ArrowDown: panning(0, 60),
  "+": zooming(1.5),
  "=": zooming(1.5),
  "-": zooming(1 / 1.5),
  0: fit,
  PageUp: climbing(1),
  PageDown: climbing(-1),
  Escape: clear,
};
document.onkeydown = (event) => {
  const isForField = event.target instanceof HTMLElement && event.target.closest("footer, select");
  const action = KEYS[event.key];
  if (!action || isForField || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};

html("in").onclick = zooming(2);
html("out").onclick = zooming(1 / 2);
html("fit").onclick = fit;
html("clear").onclick = clear;
levelChoice.onchange = climbing(0);
queryChoice.onchange = showQuery;
fromField.onchange = toField.onchange = () => {
  setEnds(fromField.value, toField.value);
  const [first] = route;
  if (first && !route.some(({ place }) => isHere(place))) showLevel(first.place[3]);
};

html("title").textContent = document.title;
for (const { index } of data.levels)
  levelChoice.append(make("option", data.levelNames[index] ?? ""));
for (const { name } of data.queries) queryChoice.append(make("option", name || "The extra route"));
levelChoice.hidden = data.levelNames.length < 2;
queryChoice.hidden = data.queries.length === 0;
html("choice").hidden = nodes.length === 0;
html("key").toggleAttribute("open", document.body.clientWidth >= 900);
showLevel(level.index);
findRoute();
